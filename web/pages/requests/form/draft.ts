import {
  IMDB_ID,
  MAX_MEDIA_ID,
  MAX_TITLE_LENGTH,
  MAX_YEAR,
  type MediaType,
  MIN_YEAR,
} from '../../../../shared/media/titles.ts';
import { countCharacters } from '../../../../shared/text/lines.ts';
import type { NewRequest } from '../../../client/index.ts';
import { readTmdbLink } from './tmdb-link.ts';

/** In the order of the form. */
export const draftFields = ['tmdb', 'title', 'year', 'imdb', 'tvdb'] as const;
export type DraftField = (typeof draftFields)[number];

/** The request form as it was typed. */
export interface Draft extends Record<DraftField, string> {
  type: MediaType;
  /** What the last link put in `title`. The next link may replace that, but nothing typed. */
  suggestedTitle: string;
}

export type Faults = Partial<Record<DraftField, string>>;

export const emptyDraft: Draft = {
  type: 'movie',
  tmdb: '',
  title: '',
  year: '',
  imdb: '',
  tvdb: '',
  suggestedTitle: '',
};

/** The draft with this text in its TMDB field, and with whatever a link there reveals. */
export function withTmdbText(draft: Draft, tmdb: string): Draft {
  const link = readTmdbLink(tmdb);
  if (!link) return { ...draft, tmdb };
  const suggestedTitle = link.title ?? '';
  const wasTyped = draft.title.trim() !== '' && draft.title !== draft.suggestedTitle;
  const title = wasTyped ? draft.title : suggestedTitle;
  return { ...draft, tmdb, type: link.type, title, suggestedTitle };
}

/** The draft with a link in its TMDB field cut down to the id. */
export function withBareId(draft: Draft): Draft {
  const link = readTmdbLink(draft.tmdb);
  return link ? { ...draft, tmdb: `${link.id}` } : draft;
}

/** The request that the draft describes, or else what to tell the person about each field. */
export function readDraft(draft: Draft): { wish?: NewRequest; faults: Faults } {
  const faults: Faults = {};

  const tmdbId = wholeNumber(withBareId(draft).tmdb, 1, MAX_MEDIA_ID);
  if (!tmdbId) faults.tmdb = 'Enter a link to a film or show on TMDB, or its id, such as 603.';

  const title = draft.title.replace(/\s+/g, ' ').trim();
  if (!title) faults.title = 'Enter the title.';
  if (countCharacters(title) > MAX_TITLE_LENGTH) {
    faults.title = `Use at most ${MAX_TITLE_LENGTH} characters.`;
  }

  const year = wholeNumber(draft.year, MIN_YEAR, MAX_YEAR);
  if (draft.year.trim() && !year) faults.year = 'Enter a year, such as 1999.';

  const imdbId = draft.imdb
    .toLowerCase()
    .split(/[\s/?#]/)
    .find((part) => IMDB_ID.test(part));
  if (draft.imdb.trim() && !imdbId) faults.imdb = 'Enter an id like tt0133093, or an IMDb link.';

  const tvdb = draft.type === 'tv' ? draft.tvdb : '';
  const tvdbId = wholeNumber(tvdb, 1, MAX_MEDIA_ID);
  if (tvdb.trim() && !tvdbId) faults.tvdb = 'Enter the number alone, such as 81189.';

  if (!tmdbId || Object.keys(faults).length > 0) return { faults };
  const ids = { tmdb_id: tmdbId, imdb_id: imdbId, tvdb_id: tvdbId };
  return { wish: { media_type: draft.type, title, year, ...ids }, faults };
}

function wholeNumber(text: string, min: number, max: number): number | undefined {
  // NFKC turns the full-width digits of East Asian keyboards into plain ones.
  const digits = text.normalize('NFKC').trim();
  const value = Number(digits);
  return /^\d+$/.test(digits) && value >= min && value <= max ? value : undefined;
}
