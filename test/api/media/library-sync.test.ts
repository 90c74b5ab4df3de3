import { describe, expect, it } from 'vitest';
import { ownPostern, WEBHOOK_TOKEN } from '../../support/postern.ts';

async function installation() {
  const guest = await (await ownPostern()).guest();
  return {
    guest,
    sync: (query, titles) => guest.post(`/sync/library?token=${WEBHOOK_TOKEN}&${query}`, titles),
    status: async () => (await guest.get('/api/library-status')).body,
  };
}

describe('library sync', () => {
  it('marks requests by TMDB or TVDB id, once', async () => {
    const { guest, sync, status } = await installation();
    for (const [tmdb_id, tvdb_id] of [[1], [2, 20], [3]]) {
      await guest.post('/api/request', { media_type: 'tv', tmdb_id, tvdb_id, title: 'A show' });
    }
    const titles = [
      { tmdb_id: 1, tvdb_id: null, title: 'One' },
      { tmdb_id: 99, tvdb_id: 20 },
    ];
    expect((await sync('media_type=tv', titles)).body).toEqual({
      status: 'success',
      synced: 2,
      marked_as_added: 2,
      media_type: 'tv',
    });
    expect((await sync('media_type=tv', titles)).body.marked_as_added).toBe(0);
    expect(await status()).toMatchObject({
      library: { movie: [], tv: [1, 99] },
      requests: [{ tmdb_id: 3 }],
    });
  });

  it('empties one type on clear, then takes batches', async () => {
    const { sync, status } = await installation();
    await sync('media_type=movie', [{ tmdb_id: 1 }, { tmdb_id: 2 }]);
    await sync('media_type=tv', [{ tmdb_id: 1 }]);
    await sync('media_type=movie&clear=True', []);
    await sync('media_type=movie&clear=false', [{ tmdb_id: 3 }]);
    await sync('media_type=movie', [{ tmdb_id: 67 }, { tmdb_id: 67 }]);
    expect((await status()).library).toEqual({ movie: [3, 67], tv: [1] });
  });

  it('takes 20,000 titles in one body', async () => {
    const { sync, status } = await installation();
    const ids = Array.from({ length: 20_000 }, (_, index) => index + 1);
    const titles = ids.map((tmdb_id) => ({ tmdb_id, title: `Film number ${tmdb_id}` }));
    await sync('media_type=movie', titles);
    expect((await status()).library.movie).toEqual(ids);
  });

  it('stops at the first of a million bad entries', async () => {
    const { sync } = await installation();
    const { body } = await sync('media_type=movie', Array(1_000_000).fill({}));
    expect(body.detail).toMatch(/^\[0\]\.tmdb_id [^[]+$/);
  });

  it('changes nothing when any of the input is bad, and says where', async () => {
    const { sync, status } = await installation();
    await sync('media_type=movie', [{ tmdb_id: 1 }]);
    for (const [query, titles, cause] of [
      ['media_type=movie&clear=true', [{ tmdb_id: 2 }, { tmdb_id: 'x' }], '[1].tmdb_id'],
      ['media_type=movie&clear=true', { tmdb_id: 2 }, 'array'],
      ['media_type=movie&clear=maybe', [], 'clear'],
      ['clear=true', [], 'media_type is required'],
    ]) {
      const { body } = await sync(query, titles);
      expect(body).toMatchObject({ status: 400, detail: expect.stringContaining(cause) });
    }
    expect((await status()).library.movie).toEqual([1]);
  });
});
