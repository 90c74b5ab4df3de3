import { get } from 'node:http';
import { describe, expect, it } from 'vitest';
import { allRoutes } from '../../shared/routes/index.ts';
import { plexFilm, plexPost } from '../support/plex.ts';
import {
  FEED_TOKEN,
  ownPostern,
  PASSWORD,
  sharedPostern,
  WEBHOOK_TOKEN,
} from '../support/postern.ts';

const APP = 'https://app.example';
const postern = sharedPostern({
  variables: { POSTERN_ORIGIN: 'https://auth.example', POSTERN_EXTRA_ORIGINS: APP },
});
const postRaw = async (body) => (await postern.guest()).send('POST', '/api/request', { body });

describe('every answer', () => {
  it.each([
    ['/api/health', 200],
    ['/api/auth/session', 401],
    ['/api/nothing', 404],
    ['/api/auth/verify', 405],
    ['/list/radarr', 401],
    ['/', 200],
    ['/connections', 200],
    ['/missing.js', 404],
    ['//list/radarr', 404],
    ['/List/radarr', 404],
  ])('carries the security headers: %s', async (path, expected) => {
    const { status, headers } = await postern.client().get(path);
    expect(status).toBe(expected);
    expect(Object.fromEntries(headers)).toMatchObject({
      'strict-transport-security': expect.stringMatching(/^max-age=\d{8}/),
      'x-content-type-options': 'nosniff',
      'x-frame-options': 'DENY',
      'referrer-policy': 'no-referrer',
      'content-security-policy': expect.stringContaining("default-src 'none'"),
      'cache-control': status === 200 && !path.startsWith('/api') ? 'no-cache' : 'no-store',
    });
  });

  it('that refuses is problem JSON', async () => {
    const { body, headers } = await postern.client().send('PUT', '/api/request');
    expect(headers.get('content-type')).toBe('application/problem+json');
    expect(headers.get('allow')).toBe('POST');
    expect(body).toEqual({
      status: 405,
      title: 'Method not allowed',
      detail: 'This route takes POST.',
      code: 'method_not_allowed',
    });
  });

  it('is there for a monitor that asks with HEAD', async () => {
    expect((await postern.client().send('HEAD', '/api/health')).status).toBe(200);
  });
});

describe('the site', () => {
  it.each(['/../../../package.json', '/..%2f..%2f..%2f..%2fpackage.json', '/../running.json'])(
    'serves no file from outside its folders: %s',
    async (path) => {
      const { port } = new URL(postern.url);
      const response = await new Promise((done) => get({ host: '127.0.0.1', port, path }, done));
      expect(response.resume().statusCode).toBe(404);
    },
  );
});

describe('other origins', () => {
  it('may call the API when they are allowed', async () => {
    const { status, headers } = await postern
      .client()
      .send('OPTIONS', '/api/request/movie/1', { headers: { origin: APP } });
    expect(status).toBe(204);
    expect(headers.get('access-control-allow-origin')).toBe(APP);
    expect(headers.get('access-control-allow-methods')).toBe('DELETE');
  });

  it.each([`${APP}.evil.example`, 'null'])('get nothing as %s', async (origin) => {
    const client = postern.client();
    const answers = [
      await client.send('OPTIONS', '/api/request', { headers: { origin } }),
      await client.post('/api/auth/verify', { ...postern.proof(), name: 'Eve' }, { origin }),
    ];
    for (const { body, headers } of answers) {
      expect(body.code).toBe('origin_not_allowed');
      expect(headers.has('access-control-allow-origin')).toBe(false);
    }
  });
});

describe('a body', () => {
  it.each([
    ['', /empty/],
    ['{"tmdb_id": 1,}', /not valid JSON near character 14/],
    ['null', /expected object/],
    ['[]', /expected object/],
    ['['.repeat(30_000), /not valid JSON/],
    [Buffer.from('{"title":"Am\xe9lie"}', 'latin1'), /not valid UTF-8/],
  ])('that is malformed gets 400 with the cause (%#)', async (text, cause) => {
    const { body } = await postRaw(text);
    expect(body).toMatchObject({ status: 400, detail: expect.stringMatching(cause) });
  });

  it.each(['utf8', 'utf16le'])('works in %s with a byte-order mark', async (encoding) => {
    const json = JSON.stringify({ media_type: 'movie', tmdb_id: encoding.length, title: 'Amélie' });
    const { body } = await postRaw(Buffer.from(`\ufeff${json}`, encoding));
    expect(body.message).toBe('Requested “Amélie”.');
  });

  it('may be 64 KiB and no more', async () => {
    const json = JSON.stringify({ media_type: 'movie', tmdb_id: 64, title: 'Padded' });
    expect((await postRaw(json.padEnd(65_536))).status).toBe(200);
    for (const size of [65_537, 10_000_000]) {
      const { body } = await postRaw(json.padEnd(size));
      expect(body).toMatchObject({ status: 413, detail: expect.stringContaining('64 KiB') });
    }
  });
});

describe('the OpenAPI document', () => {
  it('describes every route, with its access and schemas', async () => {
    const { body } = await postern.client().get('/api/openapi.json');
    for (const { path, method, access } of allRoutes) {
      expect(body.paths[path][method.toLowerCase()]['x-access']).toBe(access);
    }
    const { schema } = body.paths['/api/request'].post.requestBody.content['application/json'];
    expect(schema.required).toEqual(['tmdb_id', 'media_type']);
    expect(schema.properties.media_type.enum).toEqual(['movie', 'tv']);
    expect(body.paths['/sync/library'].post.parameters).toMatchObject([
      { name: 'media_type', required: true },
      { name: 'clear', required: false },
    ]);
  });
});

describe('secrets', () => {
  it('appear in neither the log nor the tables', async () => {
    const own = await ownPostern();
    const proof = own.proof();
    const client = own.client();
    await client.send('POST', '/api/auth/verify', { body: `{"hash":${proof.hash}` });
    client.token = (await client.post('/api/auth/verify', { ...proof, name: 'Ana' })).body.token;
    await client.get(`/list/radarr?token=${FEED_TOKEN}`);
    await client.get(`/list/${FEED_TOKEN}`);
    await client.send('POST', `/webhook/plex?token=${WEBHOOK_TOKEN}`, plexPost(plexFilm(1)));
    await client.post('/api/auth/logout');
    own.database.takeDown();
    await client.get(`/list/radarr?token=${FEED_TOKEN}`);
    own.database.restore();

    expect(own.logs.map(({ event }) => event)).toEqual(
      expect.arrayContaining(['request', 'login_success', 'logout', 'request_failed']),
    );
    const kept = JSON.stringify([own.logs, own.database.calls]);
    const root = (await own.host.readRootSecret()).trim();
    for (const secret of [PASSWORD, FEED_TOKEN, WEBHOOK_TOKEN, proof.hash, client.token, root]) {
      expect(kept).not.toContain(secret);
    }
  });
});
