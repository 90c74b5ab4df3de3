import { afterAll, afterEach, describe, expect, it } from 'vitest';
import { ownPostern, sharedPostern, WEBHOOK_TOKEN } from '../../support/postern.ts';
import { startTmdb, TMDB_ACCESS_TOKEN, TMDB_KEY } from '../../support/tmdb-stand-in.ts';

const tmdb = await startTmdb();
afterEach(() => tmdb.restore());
afterAll(() => tmdb.stop());

const withKey = (key, more) => ({ tmdbUrl: tmdb.url, settings: { 'tmdb.key': key, ...more } });
const postern = sharedPostern(withKey(TMDB_KEY));
const requestsOf = async (client) => (await client.get('/api/requests')).body.requests;

describe('requesting with a TMDB key', () => {
  it.each([
    ['an API key', TMDB_KEY],
    ['a read access token', TMDB_ACCESS_TOKEN],
  ])('looks the details up with %s', async (_kind, key) => {
    const ana = await (await ownPostern(withKey(key))).guest('Ana');
    await ana.post('/api/request', { tmdb_id: 1396, media_type: 'tv', title: 'typo' });
    expect(await requestsOf(ana)).toMatchObject([
      {
        title: 'Breaking Bad',
        year: 2008,
        imdb_id: 'tt0903747',
        tvdb_id: 81189,
        poster_path: '/poster1396.jpg',
        overview: 'What happens in Breaking Bad.',
      },
    ]);
  });

  it('leaves out what TMDB does not know, and keeps what the requester knew', async () => {
    const ana = await postern.guest('Ana');
    await ana.post('/api/request', { tmdb_id: 900002, media_type: 'tv', tvdb_id: 77 });
    const [request] = await requestsOf(ana);
    expect(request.tvdb_id).toBe(77);
    for (const field of ['year', 'overview', 'poster_path', 'imdb_id']) {
      expect(request).not.toHaveProperty(field);
    }
  });

  it('says when TMDB has no such title', async () => {
    const ana = await postern.guest('Ana');
    const { body } = await ana.post('/api/request', { tmdb_id: 5, media_type: 'tv', title: 'x' });
    expect([body.status, body.code]).toEqual([404, 'not_found']);
  });

  it('keeps a request that has a title while TMDB is down', async () => {
    const ana = await postern.guest('Ana');
    tmdb.fail();
    const wish = { tmdb_id: 129, media_type: 'movie' };
    expect((await ana.post('/api/request', wish)).body.code).toBe('tmdb_unavailable');
    expect((await ana.post('/api/request', { ...wish, title: 'Chihiro' })).body.success).toBe(true);
  });

  it('names a refused key as the cause, without showing or logging it', async () => {
    const own = await ownPostern(withKey('a-revoked-key'));
    const { body, text } = await (await own.guest()).post('/api/search', { query: 'x' });
    expect([body.status, body.detail]).toEqual([502, expect.stringContaining('tmdb.key')]);
    expect(text + JSON.stringify(own.logs)).not.toContain('a-revoked-key');
  });
});

describe('search', () => {
  it('finds films and shows, not people, and marks what is requested or there', async () => {
    const ana = await postern.guest('Ana');
    await ana.post('/api/request', { tmdb_id: 603, media_type: 'movie' });
    await ana.post(`/sync/library?media_type=movie&token=${WEBHOOK_TOKEN}`, [{ tmdb_id: 604 }]);
    const { body } = await ana.post('/api/search', { query: ' Matrix ' });
    expect(body.results).toEqual([
      {
        id: 603,
        media_type: 'movie',
        title: 'The Matrix',
        year: 1999,
        overview: 'What happens in The Matrix.',
        poster_path: '/poster603.jpg',
        vote_average: 8.2,
        requested: true,
        in_library: false,
      },
      expect.objectContaining({ id: 604, requested: false, in_library: true }),
    ]);
  });

  it('pages within one type', async () => {
    const search = { query: 'sequel', media_type: 'movie', page: 2 };
    const { body } = await (await postern.guest()).post('/api/search', search);
    expect(body).toMatchObject({ page: 2, total_pages: 2, total_results: 25 });
    expect(body.results.map(({ media_type }) => media_type)).toEqual(Array(5).fill('movie'));
  });

  it('passes the query on as text', async () => {
    const query = 'Amélie & co#?api_key=x';
    await (await postern.guest()).post('/api/search', { query });
    expect(tmdb.requests.at(-1).searchParams.get('query')).toBe(query);
    expect(tmdb.requests.at(-1).searchParams.getAll('api_key')).toEqual([TMDB_KEY]);
  });
});

describe('the trending job', () => {
  it('publishes a file for each kind and language', async () => {
    const own = await ownPostern(withKey(TMDB_KEY, { 'tmdb.languages': 'EN; pt_br' }));
    await own.runJobs();
    for (const language of ['en', 'pt-BR']) {
      const typesIn = async (kind) => {
        const { body } = await own.client().get(`/trending-${kind}-${language}.json`);
        return new Set(body.results.map(({ media_type }) => media_type));
      };
      expect(await typesIn('all')).toEqual(new Set(['movie', 'tv']));
      expect(await typesIn('movie')).toEqual(new Set(['movie']));
      expect(await typesIn('tv')).toEqual(new Set(['tv']));
    }
    expect(tmdb.requests.some((url) => url.searchParams.get('language') === 'pt-BR')).toBe(true);
  });

  it('keeps the last good file, and reports the failure', async () => {
    await postern.runJobs();
    const before = await postern.client().get('/trending-tv-en.json');
    tmdb.fail((url) => (url.pathname.includes('/tv/') ? 503 : undefined));
    await expect(postern.runJobs()).rejects.toThrow('1 of 3');
    expect((await postern.client().get('/trending-tv-en.json')).body).toEqual(before.body);
    expect(before.body.results).not.toEqual([]);
  });

  it('does nothing without a key', async () => {
    const own = await ownPostern({ tmdbUrl: tmdb.url });
    await own.runJobs();
    expect((await own.client().get('/trending-all-en.json')).status).toBe(404);
  });
});
