import { expect } from 'vitest';
import { proofHash } from '../../shared/household/proof.ts';
import { jpeg, plexEvent, plexFilm } from '../support/plex.ts';
import { TMDB_KEY } from '../support/tmdb-stand-in.ts';

/**
 * An installation's first day, in order. Between them the steps must get a success from every
 * route and use every permission, so a new route or permission needs a step here.
 *
 * A step gets what `runDeployed` returns, and a `state` that it shares with the later steps.
 */
export const scenario = {
  async 'the next command of the outputs sets the stack up'({ deployment, runCommand }, state) {
    const [, args] = /^npx postern (.*)$/.exec(deployment.outputs.NextCommand);
    const { stdout, stderr } = await runCommand(args.split(' '));
    expect(stderr).toBe('');
    expect(stdout).toContain('Generated household.password');

    const printed = (label) => new RegExp(`^ *${label} +(\\S+)$`, 'm').exec(stdout)[1];
    state.origin = printed('Address');
    state.password = printed('Password');
    state.urls = {
      radarr: printed('Radarr'),
      sonarr: printed('Sonarr'),
      plex: printed('Plex'),
      sync: printed('Library sync'),
    };
    for (const url of [state.origin, ...Object.values(state.urls)]) {
      expect(new URL(url).origin).toBe(deployment.outputs.Url);
    }
  },

  async 'a second init changes nothing'({ postern }, { password, urls }) {
    const printed = await postern('init');
    for (const same of ['already there', password, urls.radarr]) expect(printed).toContain(same);
  },

  async 'the public routes answer, the large one compressed'({ send }) {
    expect((await send('GET', '/api/health')).body).toEqual({ status: 'healthy' });
    expect((await send('GET', '/api/auth/params')).body).toMatchObject({ household: true });
    const headers = { 'accept-encoding': 'gzip' };
    expect(await send('GET', '/api/openapi.json', { headers })).toMatchObject({
      headers: { 'content-encoding': 'gzip' },
      body: { paths: expect.any(Object) },
    });
  },

  async 'the fallback answers a preflight and a wrong path'({ send }, { origin }) {
    expect(await send('OPTIONS', '/api/request', { headers: { origin } })).toMatchObject({
      status: 204,
      headers: { 'access-control-allow-origin': origin },
    });
    expect((await send('GET', '/api/nothing')).body.code).toBe('not_found');
  },

  async 'wrong guesses count against the address that CloudFront saw'({ send }, { origin }) {
    const statuses = [];
    for (let guess = 1; guess <= 6; guess++) {
      const json = await proofOf('not the password', origin);
      const headers = { 'x-viewer-ip': `192.0.2.${guess}`, 'x-forwarded-for': `192.0.2.${guess}` };
      const answer = await send('POST', '/api/auth/verify', {
        json,
        headers,
        address: '192.0.2.99',
      });
      statuses.push(answer.status);
    }
    expect(statuses).toEqual([401, 401, 401, 401, 401, 429]);
  },

  async 'a guest elsewhere signs in with the printed password'({ send }, state) {
    const json = await proofOf(state.password, state.origin);
    const { body } = await send('POST', '/api/auth/verify', { json });
    state.token = body.token;
    const session = await send('GET', '/api/auth/session', { token: state.token });
    expect(session.body.user).toMatchObject({ name: 'Zoë', role: 'guest' });
  },

  async 'config set turns search on with no new deployment'({ send, postern }, { token }) {
    expect((await send('GET', '/api/catalog', { token })).body.available).toBe(false);
    await postern('config', 'set', 'tmdb.key', TMDB_KEY);
    expect((await send('GET', '/api/catalog', { token })).body.available).toBe(true);

    const found = await send('POST', '/api/search', { token, json: { query: 'matrix' } });
    const trending = await send('GET', '/api/trending', { token });
    for (const { body } of [found, trending]) expect(body.results[0].title).toBe('The Matrix');
  },

  async 'config get reads a secret, and config list hides it'({ postern }) {
    const [got, listed] = await Promise.all([
      postern('config', 'get', 'tmdb.key'),
      postern('config', 'list'),
    ]);
    expect(got).toBe(TMDB_KEY);
    expect(listed).toMatch(/^tmdb\.key +\(secret\)/m);
  },

  async 'the guest requests titles and withdraws one'({ send }, { token }) {
    for (const [media_type, tmdb_id] of [
      ['movie', 603],
      ['movie', 194],
      ['tv', 1396],
    ]) {
      const { body } = await send('POST', '/api/request', { token, json: { media_type, tmdb_id } });
      expect(body.success).toBe(true);
    }
    expect((await send('DELETE', '/api/request/movie/194', { token })).body.success).toBe(true);
    expect((await send('GET', '/api/requests', { token })).body.requests).toHaveLength(2);
    expect((await send('GET', '/api/feeds', { token })).body.token_required).toBe(true);
  },

  async 'Radarr and Sonarr read them from the printed URLs'({ send }, { urls }) {
    expect((await send('GET', urls.radarr)).body).toMatchObject([{ id: 603 }]);
    expect((await send('GET', urls.sonarr)).body).toMatchObject([{ tvdbId: 81189 }]);
    expect((await send('GET', '/list/radarr?token=wrong')).status).toBe(401);
  },

  async 'Plex reports the film, the show and an episode, with posters'({ send }, { urls }) {
    async function report(event) {
      const form = new FormData();
      form.set('payload', JSON.stringify(event));
      form.set('thumb', new Blob([jpeg()], { type: 'image/jpeg' }), 'thumb.jpg');
      return (await send('POST', urls.plex, { form })).body;
    }
    const guid = 'plex://show/5d9c086c46115600200aa2fe';
    const show = plexEvent({ type: 'show', guid, Guid: [{ id: 'tmdb://1396' }] });
    const episode = plexEvent({ type: 'episode', grandparentGuid: guid });
    expect(await report(plexFilm(603))).toMatchObject({ tmdb_id: 603, marked_as_added: true });
    expect(await report(show)).toMatchObject({ tmdb_id: 1396, marked_as_added: true });
    expect(await report(episode)).toMatchObject({ tmdb_id: 1396, marked_as_added: false });
  },

  async 'a sync replaces the library of films'({ send }, { urls, token }) {
    const synced = await send('POST', `${urls.sync}&clear=true`, { json: [{ tmdb_id: 129 }] });
    expect(synced.body.synced).toBe(1);
    expect((await send('GET', '/api/library-status', { token })).body).toEqual({
      library: { movie: [129], tv: [1396] },
      requests: [],
    });
  },

  async 'the daily job writes the trending files'({ runSchedule, aws, deployment }) {
    await runSchedule();
    const bucket = deployment.only('S3::Bucket').Ref;
    for (const kind of ['all', 'movie', 'tv']) {
      const { body, contentType } = aws.siteFiles.get(`${bucket}/trending-${kind}-en.json`);
      expect(JSON.parse(body).results).not.toHaveLength(0);
      expect(contentType).toBe('application/json');
    }
  },

  async 'config unset makes the feeds public at once'({ send, postern }) {
    await postern('config', 'unset', 'feeds.token');
    expect((await send('GET', '/list/radarr')).status).toBe(200);
  },

  async 'signing out ends the token in every function'({ send }, { token }) {
    expect((await send('POST', '/api/auth/logout', { token })).status).toBe(200);
    expect((await send('GET', '/api/auth/session', { token })).status).toBe(401);
    expect((await send('GET', '/api/requests', { token })).status).toBe(401);
  },
};

async function proofOf(password, origin) {
  const timestamp = Math.floor(Date.now() / 1000);
  return { origin, timestamp, hash: await proofHash(password, origin, timestamp), name: 'Zoë' };
}
