import { BatchWriteCommand } from '@aws-sdk/lib-dynamodb';
import { beforeAll, describe, expect, it } from 'vitest';
import { connect } from '../../../shared/storage/connection.ts';
import { FEED_TOKEN, ownPostern, sharedPostern, WEBHOOK_TOKEN } from '../../support/postern.ts';

const feed = (on, name, query = '') => on.client().get(`/list/${name}?token=${FEED_TOKEN}${query}`);
const byKey = (key) => (a, b) => a[key] - b[key];

describe('the feeds', () => {
  const postern = sharedPostern();
  beforeAll(async () => {
    const ana = await postern.guest('Ana');
    for (const wish of [
      { media_type: 'movie', tmdb_id: 603, title: 'The Matrix', imdb_id: 'tt0133093' },
      { media_type: 'movie', tmdb_id: 194, title: 'Amélie' },
      { media_type: 'movie', tmdb_id: 5, title: 'Withdrawn' },
      {
        media_type: 'tv',
        tmdb_id: 1396,
        title: 'Breaking Bad',
        tvdb_id: 81189,
        imdb_id: 'tt0903747',
      },
      { media_type: 'tv', tmdb_id: 2000, title: 'No other ids' },
    ]) {
      await ana.post('/api/request', wish);
    }
    await ana.delete('/api/request/movie/5');
    await ana.post(`/sync/library?media_type=movie&token=${WEBHOOK_TOKEN}`, [{ tmdb_id: 603 }]);
  });

  it('give Radarr every film that was not withdrawn, arrived ones too, with no null', async () => {
    const { body, headers } = await feed(postern, 'radarr');
    expect(headers.get('content-type')).toMatch(/^application\/json/);
    expect(body.sort(byKey('id'))).toEqual([
      { id: 194, title: 'Amélie' },
      { id: 603, title: 'The Matrix', imdb_id: 'tt0133093' },
    ]);
  });

  it('give Sonarr every show, with no null', async () => {
    expect((await feed(postern, 'sonarr')).body.sort(byKey('tmdbId'))).toEqual([
      { tvdbId: 81189, title: 'Breaking Bad', tmdbId: 1396, imdbId: 'tt0903747' },
      { title: 'No other ids', tmdbId: 2000 },
    ]);
  });

  it('narrow to what is pending, and refuse a status that they do not know', async () => {
    expect((await feed(postern, 'radarr', '&status=pending')).body).toMatchObject([{ id: 194 }]);
    expect((await feed(postern, 'radarr', '&status=pendng')).status).toBe(400);
  });

  it('are public when the token is emptied by its variable', async () => {
    const own = await ownPostern({ variables: { FEED_TOKEN: '' } });
    expect((await own.client().get('/list/sonarr')).body).toEqual([]);
  });

  it('accept a token with a "+" that was pasted unescaped', async () => {
    const own = await ownPostern({ settings: { 'feeds.token': '+base64+token/for+tests=' } });
    expect((await own.client().get('/list/radarr?token=+base64+token/for+tests=')).status).toBe(
      200,
    );
  });

  it('refuse the old token as soon as it is replaced', async () => {
    const own = await ownPostern();
    expect((await feed(own, 'radarr')).status).toBe(200);
    await own.set('feeds.token', 'a-replacement-token');
    expect((await feed(own, 'radarr')).status).toBe(401);
  });
});

describe('a feed of 10,000 requests', () => {
  const postern = sharedPostern();
  const ids = Array.from({ length: 10_000 }, (_, index) => index + 1);

  beforeAll(async () => {
    await (await postern.guest()).post('/api/request', {
      media_type: 'movie',
      tmdb_id: 1,
      title: 'x',
    });
    const [first] = await postern.storedItems('media');
    const { client, tableNames } = connect(postern.host.database);
    const overview = 'An overview as long as those that TMDB gives. '.repeat(12);
    for (let start = 0; start < ids.length; start += 25) {
      const puts = ids.slice(start, start + 25).map((id) => ({
        PutRequest: {
          Item: { ...first, sk: `${id}`, tmdb_id: id, overview, poster_path: '/p.jpg' },
        },
      }));
      await client.send(new BatchWriteCommand({ RequestItems: { [tableNames.media]: puts } }));
    }
  });

  it('is complete, and compressed', async () => {
    const { body, headers } = await feed(postern, 'radarr');
    expect(body.sort(byKey('id')).map(({ id }) => id)).toEqual(ids);
    expect(body[0].poster_url).toBe('https://image.tmdb.org/t/p/w500/p.jpg');
    expect(headers.get('content-encoding')).toBe('gzip');
  });

  it('is 503 and never short when a later page cannot be read', async () => {
    postern.database.interfere(({ input }) => (input.ExclusiveStartKey ? 'refuse' : undefined));
    const { body } = await feed(postern, 'radarr');
    postern.database.restore();
    expect([body.status, body.code]).toEqual([503, 'database_unavailable']);
  });

  it('fails with a reason where the uncompressed answer would be too large for Lambda', async () => {
    const guest = await postern.guest();
    const { body } = await guest.get('/api/requests', { 'accept-encoding': 'gzip;q=0' });
    expect(body.code).toBe('answer_too_large');
  });
});
