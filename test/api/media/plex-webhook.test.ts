import { describe, expect, it } from 'vitest';
import { jpeg, plexEvent, plexFilm, plexPost } from '../../support/plex.ts';
import { ownPostern, sharedPostern, WEBHOOK_TOKEN } from '../../support/postern.ts';

const postern = sharedPostern();
const PATH = `/webhook/plex?token=${WEBHOOK_TOKEN}`;
const send = (event, options, on = postern) =>
  on.client().send('POST', PATH, plexPost(event, options));

let lastId = 1000;

/** Requests a title and returns a way to read when it arrived. */
async function requested(media_type, details = {}) {
  const guest = await postern.guest();
  const tmdb_id = ++lastId;
  await guest.post('/api/request', { media_type, tmdb_id, title: `Title ${tmdb_id}`, ...details });
  async function addedAt() {
    const { requests } = (await guest.get(`/api/requests?media_type=${media_type}`)).body;
    return requests.find((request) => request.tmdb_id === tmdb_id).added_at;
  }
  return { tmdb_id, addedAt, hasArrived: async () => Boolean(await addedAt()) };
}

describe('a new film', () => {
  it.each([
    ['with a JPEG', {}],
    ['with a JPEG of almost 4 MiB', { thumb: jpeg(4 * 1024 * 1024 - 2000) }],
    ['with no JPEG', { thumb: null }],
    ['whose payload has a file name', { filename: true }],
  ])('%s marks its request as arrived', async (_how, options) => {
    const { tmdb_id, hasArrived } = await requested('movie');
    const { body } = await send(plexFilm(tmdb_id), options);
    expect(body).toEqual({
      status: 'success',
      media_type: 'movie',
      tmdb_id,
      marked_as_added: true,
    });
    expect(await hasArrived()).toBe(true);
  });

  it('changes nothing when it is repeated', async () => {
    const { tmdb_id, addedAt } = await requested('movie');
    await send(plexFilm(tmdb_id));
    const first = await addedAt();
    postern.clock.advance(5000);
    expect((await send(plexFilm(tmdb_id))).body.marked_as_added).toBe(false);
    expect(await addedAt()).toBe(first);
  });

  it('joins the library without becoming a request, and leaves a show of that id alone', async () => {
    const show = await requested('tv');
    await send(plexFilm(show.tmdb_id));
    const { body } = await (await postern.guest()).get('/api/library-status');
    expect(body.library.movie).toContain(show.tmdb_id);
    expect(body.requests.filter(({ tmdb_id }) => tmdb_id === show.tmdb_id)).toMatchObject([
      { media_type: 'tv' },
    ]);
  });

  it('makes a later request for it arrive at once', async () => {
    await send(plexFilm(lastId + 1));
    expect(await (await requested('movie')).hasArrived()).toBe(true);
  });

  it('is recognised by the ids of the older agents', async () => {
    const byImdb = await requested('movie', { imdb_id: 'tt7000001' });
    const byTmdb = await requested('movie');
    for (const id of ['imdb://tt7000001', `themoviedb://${byTmdb.tmdb_id}`]) {
      await send(plexEvent({ type: 'movie', guid: `com.plexapp.agents.${id}?lang=en` }));
    }
    expect([await byImdb.hasArrived(), await byTmdb.hasArrived()]).toEqual([true, true]);
  });
});

describe('a new season or episode', () => {
  const episode = (details) => plexEvent({ type: 'episode', title: 'Pilot', ...details });

  it("never takes the episode's own ids for the show's", async () => {
    const other = await requested('tv', { tvdb_id: 555 });
    const Guid = [{ id: `tmdb://${other.tmdb_id}` }, { id: 'tvdb://555' }];
    for (const type of ['episode', 'season']) {
      const event = episode({
        type,
        Guid,
        parentTitle: 'Elsewhere',
        grandparentTitle: 'Elsewhere',
      });
      expect((await send(event)).body.status).toBe('ignored');
    }
    expect(await other.hasArrived()).toBe(false);
  });

  it.each([
    ['episode', 'grandparentGuid', 601, ''],
    ['season', 'parentGuid', 602, ''],
    ['episode', 'guid', 603, '/1/2'],
  ])("reaches the show from an older agent's %s %s", async (type, field, tvdb_id, part) => {
    const show = await requested('tv', { tvdb_id });
    await send(
      episode({ type, [field]: `com.plexapp.agents.thetvdb://${tvdb_id}${part}?lang=en` }),
    );
    expect(await show.hasArrived()).toBe(true);
  });

  it("reaches the show through a Plex guid that the show's own event taught", async () => {
    const guid = 'plex://show/5d9c086c46115600200aa2fe';
    await send(plexEvent({ type: 'show', guid, Guid: [{ id: `tmdb://${lastId + 1}` }] }));
    await postern
      .client()
      .post(`/sync/library?media_type=tv&clear=true&token=${WEBHOOK_TOKEN}`, []);
    const show = await requested('tv');
    expect(await show.hasArrived()).toBe(false);
    await send(episode({ grandparentGuid: guid, grandparentTitle: 'Another name' }));
    expect(await show.hasArrived()).toBe(true);
  });

  it('falls back to a title that matches exactly one request', async () => {
    const show = await requested('tv', { title: 'Señora Acero' });
    await send(
      episode({ grandparentGuid: 'plex://show/1', grandparentTitle: 'SEN\u0303ORA ACERO' }),
    );
    expect(await show.hasArrived()).toBe(true);
  });

  it('marks neither of two requests with one title, unless the year tells them apart', async () => {
    const older = await requested('tv', { title: 'Doctor Who', year: 1963 });
    const newer = await requested('tv', { title: 'Doctor Who', year: 2005 });
    expect((await send(episode({ grandparentTitle: 'Doctor Who' }))).body.status).toBe('ignored');
    await send(episode({ grandparentTitle: 'Doctor Who (2005)' }));
    expect([await older.hasArrived(), await newer.hasArrived()]).toEqual([false, true]);
  });

  it('does not match a title whose id says that it is another show', async () => {
    const show = await requested('tv', { title: 'The Office', tvdb_id: 73244 });
    const grandparentGuid = 'com.plexapp.agents.thetvdb://78107?lang=en';
    await send(episode({ grandparentGuid, grandparentTitle: 'The Office' }));
    const guid = 'plex://show/uk';
    await send(
      plexEvent({ type: 'show', guid, title: 'The Office', Guid: [{ id: 'tvdb://78107' }] }),
    );
    await send(episode({ grandparentGuid: guid, grandparentTitle: 'The Office' }));
    expect(await show.hasArrived()).toBe(false);
  });
});

describe('other events', () => {
  it('are ignored with a reason', async () => {
    const { tmdb_id, hasArrived } = await requested('movie');
    for (const event of [
      { ...plexFilm(tmdb_id), event: 'media.play' },
      { event: 'admin.database.backup' },
      plexEvent({ type: 'track', Guid: [{ id: `tmdb://${tmdb_id}` }] }),
      plexEvent(undefined),
    ]) {
      expect((await send(event)).body).toEqual({ status: 'ignored', reason: expect.any(String) });
    }
    expect(await hasArrived()).toBe(false);
  });

  it("are ignored from any server but the setting's, named by title or identifier", async () => {
    const own = await ownPostern({ settings: { 'plex.server': "A friend's" } });
    const statusNow = async () => (await send(plexFilm(1), {}, own)).body.status;
    expect(await statusNow()).toBe('ignored');
    for (const name of [' attic ', plexFilm(1).Server.uuid]) {
      await own.set('plex.server', name);
      expect(await statusNow()).toBe('success');
    }
  });
});

describe('a bad post', () => {
  const good = plexPost(plexFilm(1));
  const type = good.headers['content-type'];

  it.each([
    ['is not a form', { json: plexFilm(1) }, /multipart\/form-data/],
    [
      'has no boundary',
      { ...good, headers: { 'content-type': 'multipart/form-data' } },
      /boundary/,
    ],
    [
      'has another boundary',
      { ...good, headers: { 'content-type': type.toLowerCase() } },
      /boundary/,
    ],
    ['is cut short', { ...good, body: good.body.subarray(0, 2000) }, /cut short/],
    ['is empty', { ...good, body: '' }, /cut short|no part/],
    ['lacks the payload', { ...good, body: `${good.body}`.replace('payload', 'other') }, /no part/],
    ['holds no JSON', plexPost('{"event":'), /"payload" is not valid JSON/],
    ['holds the wrong types', plexPost(plexEvent({ Guid: 'tmdb://1' })), /Metadata.Guid/],
  ])('that %s gets 400 with the cause', async (_fault, post, cause) => {
    const { body } = await postern.client().send('POST', PATH, post);
    expect(body).toMatchObject({ status: 400, detail: expect.stringMatching(cause) });
  });

  it('over 4 MiB gets 413', async () => {
    const { body } = await send(plexFilm(1), { thumb: jpeg(4 * 1024 * 1024) });
    expect(body).toMatchObject({ status: 413, detail: expect.stringContaining('4 MiB') });
  });
});
