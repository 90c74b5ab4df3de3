import { describe, expect, it } from 'vitest';
import { times } from '../../support/http-client.ts';
import { FEED_TOKEN, ownPostern, sharedPostern, WEBHOOK_TOKEN } from '../../support/postern.ts';

const postern = sharedPostern();
const film = (tmdb_id, more = {}) => ({ tmdb_id, media_type: 'movie', title: 'A film', ...more });
const find = async (client, id) =>
  (await client.get('/api/requests')).body.requests.find(({ tmdb_id }) => tmdb_id === id);

describe('requesting without a TMDB key', () => {
  it('lists requests newest first, by type, with only what is known', async () => {
    const own = await ownPostern({ at: Date.parse('2027-01-01T00:00:00Z') });
    const ana = await own.guest('Ana');
    await ana.post('/api/request', film(603, { year: 1999, imdb_id: ' TT0133093 ' }));
    own.clock.advance(1000);
    const unknowns = { year: null, imdb_id: '', tvdb_id: null };
    await ana.post('/api/request', {
      tmdb_id: 603,
      media_type: 'TV',
      title: 'A show',
      ...unknowns,
    });

    const common = { tmdb_id: 603, requested_by: 'Ana', can_withdraw: true };
    const show = {
      ...common,
      media_type: 'tv',
      title: 'A show',
      created_at: '2027-01-01T00:00:01.000Z',
    };
    expect((await ana.get('/api/requests?media_type=')).body.requests).toEqual([
      show,
      {
        ...common,
        ...film(603, { year: 1999, imdb_id: 'tt0133093' }),
        created_at: '2027-01-01T00:00:00.000Z',
      },
    ]);
    expect((await ana.get('/api/requests?media_type=tv')).body.requests).toEqual([show]);
  });

  it('takes the requester from the sign-in and never from the body', async () => {
    const ana = await postern.guest('Ana');
    const claims = { requested_by: 'Ben', requester: { name: 'Ben' }, addedAt: 1, pk: 'settings' };
    await ana.post('/api/request', film(1, claims));
    expect(await find(ana, 1)).toMatchObject({ requested_by: 'Ana' });
    expect(await find(ana, 1)).not.toHaveProperty('added_at');
  });

  it('keeps one of 10 parallel requests for a title, and tells the others', async () => {
    const ana = await postern.guest('Ana');
    const answers = await times(10, () => ana.post('/api/request', film(2)));
    expect(answers.map(({ status }) => status)).toEqual(Array(10).fill(200));
    expect(answers.filter(({ body }) => body.success)).toHaveLength(1);
    expect(answers.find(({ body }) => !body.success).body.message).toContain('already');
  });

  it('warns that Sonarr 4 skips a show with no TVDB id', async () => {
    const ana = await postern.guest('Ana');
    const { body } = await ana.post('/api/request', film(3, { media_type: 'tv' }));
    expect(body).toEqual({ success: true, message: expect.stringContaining('Sonarr 4') });
  });

  it.each([
    [{ title: undefined }, /title is required/],
    [{ title: 'x'.repeat(501) }, /title must be 1 to 500/],
    [{ tmdb_id: '603' }, /tmdb_id must be a whole number/],
    [{ tmdb_id: 0 }, /tmdb_id/],
    [{ tmdb_id: 1.5 }, /tmdb_id/],
    [{ tmdb_id: 2 ** 31 }, /tmdb_id/],
    [{ media_type: 'book' }, /media_type.*movie.*tv/],
    [{ imdb_id: '0133093' }, /imdb_id must look like tt/],
    [{ tvdb_id: -1 }, /tvdb_id/],
    [{ year: 99 }, /year/],
  ])('refuses %j and names the field', async (fault, cause) => {
    const { body } = await (await postern.guest()).post('/api/request', film(4, fault));
    expect(body).toMatchObject({ status: 400, detail: expect.stringMatching(cause) });
  });

  it('says that search needs a key', async () => {
    const { body } = await (await postern.guest()).post('/api/search', { query: 'matrix' });
    expect(body).toMatchObject({
      code: 'tmdb_not_configured',
      detail: expect.stringContaining('TMDB key'),
    });
  });
});

describe('withdrawing', () => {
  it("works on one's own request, however the name is typed, and on no other", async () => {
    const ana = await postern.guest('Ana');
    const ben = await postern.guest('Ben');
    await ana.post('/api/request', film(10));

    expect((await find(ben, 10)).can_withdraw).toBe(false);
    expect((await ben.delete('/api/request/movie/10')).status).toBe(403);
    const again = await postern.guest('ANA');
    expect((await again.delete('/api/request/movie/10')).body.success).toBe(true);
    expect(await find(ana, 10)).toBeUndefined();
    expect((await ana.delete('/api/request/movie/10')).status).toBe(404);
  });

  it.each(['library%23movie/1', 'settings/current', 'movie/1x', 'movie/-1', 'movie/%E0%A4'])(
    'builds no key from the path %s',
    async (path) => {
      const ana = await postern.guest('Ana');
      let answer: { status: number };
      const calls = await postern.database.callsDuring(async () => {
        answer = await ana.delete(`/api/request/${path}`);
      });
      expect(answer.status).toBe(400);
      expect(JSON.stringify(calls)).not.toContain('-media');
    },
  );
});

describe('the connection URLs', () => {
  it('hold placeholders for a guest', async () => {
    const { body, text } = await (await postern.guest()).get('/api/feeds');
    expect(body).toMatchObject({
      token_required: true,
      feeds: {
        radarr: { name: 'Radarr', url: `${postern.url}/list/radarr?token=YOUR_FEED_TOKEN` },
      },
    });
    expect(text).not.toContain(FEED_TOKEN);
    expect(text).not.toContain(WEBHOOK_TOKEN);
  });
});
