import { describe, expect, it } from 'vitest';
import { pickLanguage } from '../../web/pages/requests/catalog/language.ts';
import { emptyDraft, readDraft, withTmdbText } from '../../web/pages/requests/form/draft.ts';
import { readTmdbLink } from '../../web/pages/requests/form/tmdb-link.ts';

describe('a TMDB link', () => {
  it.each([
    ['https://www.themoviedb.org/movie/603-the-matrix', 'movie', 603, 'The Matrix'],
    ['  themoviedb.org/tv/1396-breaking-bad?language=de#cast\n', 'tv', 1396, 'Breaking Bad'],
    ['HTTP://WWW.THEMOVIEDB.ORG/TV/1399-GAME-OF-THRONES/season/1', 'tv', 1399, 'Game of Thrones'],
    [
      'Look at this (https://tmdb.org/movie/424-schindler-s-list).',
      'movie',
      424,
      "Schindler's List",
    ],
    ['themoviedb.org/movie/240-the-godfather-part-ii', 'movie', 240, 'The Godfather Part II'],
    ['themoviedb.org/movie/194-am%C3%A9lie', 'movie', 194, 'Amélie'],
    ['themoviedb.org/movie/194-am%C3', 'movie', 194, undefined],
    ['https://www.themoviedb.org/movie/603/', 'movie', 603, undefined],
    ['tv/1396', 'tv', 1396, undefined],
  ])('is read from %j', (text, type, id, title) => {
    expect(readTmdbLink(text)).toEqual({ type, id, title });
  });

  it.each([
    '603',
    'https://www.themoviedb.org/person/6384-keanu-reeves',
    'https://www.themoviedb.org/movie/603abc',
    'https://example.com/movie/603',
    'https://notthemoviedb.org/movie/603',
  ])('is not found in %j', (text) => {
    expect(readTmdbLink(text)).toBeUndefined();
  });
});

describe('the request form', () => {
  const filled = { ...emptyDraft, tmdb: '603', title: 'The Matrix' };

  it('lets a second link replace a suggested title, but not a typed one', () => {
    const first = withTmdbText(emptyDraft, 'movie/603-the-matrix');
    const second = 'tv/1396-breaking-bad';
    expect(withTmdbText(first, second)).toMatchObject({ type: 'tv', title: 'Breaking Bad' });
    expect(withTmdbText({ ...first, title: 'Mine' }, second).title).toBe('Mine');
  });

  it('forgives spaces, wide digits and an IMDb link', () => {
    const imdb = 'https://www.imdb.com/title/TT0133093/?ref_=fn';
    const draft = { ...filled, tmdb: ' ６０３ ', title: ' The\tMatrix ', year: '1999 ', imdb };
    expect(readDraft(draft).wish).toEqual({
      media_type: 'movie',
      tmdb_id: 603,
      title: 'The Matrix',
      year: 1999,
      imdb_id: 'tt0133093',
    });
  });

  it('ignores the hidden TVDB id of a film', () => {
    expect(readDraft({ ...filled, tvdb: 'nonsense' }).wish.tvdb_id).toBeUndefined();
  });

  it.each([
    ['tmdb', ''],
    ['tmdb', '0'],
    ['tmdb', '6e2'],
    ['tmdb', '603 604'],
    ['tmdb', 'movie/2147483648'],
    ['title', ' '],
    ['title', 'x'.repeat(501)],
    ['year', '99'],
    ['imdb', 'nm0000206'],
    ['tvdb', 'breaking-bad'],
  ])('refuses a bad %s (%#)', (name, value) => {
    expect(readDraft({ ...filled, type: 'tv', [name]: value })).toEqual({
      faults: { [name]: expect.any(String) },
    });
  });
});

describe('the language of trending titles', () => {
  it.each([
    [['pt-BR'], 'pt-BR'],
    [['fr', 'pt'], 'pt-PT'],
    [['en-GB', 'pt-BR'], 'en'],
    [['ja'], 'en'],
  ])('for a reader of %j is %s', (preferred, expected) => {
    expect(pickLanguage(['en', 'pt-PT', 'pt-BR'], preferred)).toBe(expected);
  });
});
