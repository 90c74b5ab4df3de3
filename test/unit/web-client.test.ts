import { describe, expect, it, vi } from 'vitest';
import { createProver } from '../../web/client/household/proof.ts';
import { createClient } from '../../web/client/index.ts';

const ORIGIN = 'https://auth.example.com';
const TOKEN_KEY = `postern.token:${ORIGIN}`;

const problem = (status, code, extra) =>
  Response.json({ code, detail: code, ...extra }, { status });

/** A client whose requests go to `answer`, and to no network. */
function clientFor(answer, token = 'old-token') {
  const items = new Map([[TOKEN_KEY, token]]);
  const storage = {
    getItem: (key) => items.get(key) ?? null,
    setItem: (key, value) => items.set(key, value),
    removeItem: (key) => items.delete(key),
  };
  const fetch = vi.fn(async (url, init) => answer(url.slice(ORIGIN.length), init));
  return { client: createClient({ baseUrl: `${ORIGIN}/`, storage, fetch }), items, fetch };
}

describe('the household proof', () => {
  const VECTOR = 'd9b0f0852de036d3f9359f80cd9a1760d43a9a9a9af401ecab3ad4dd14f13607';
  const prove = async (password, iterations = 100_000) =>
    (await createProver(password, ORIGIN, iterations))(1_700_000_000);

  it("matches the protocol's vector", async () => {
    expect(await prove('correct horse')).toBe(VECTOR);
  });

  it('matches it without crypto.subtle', async ({ onTestFinished }) => {
    vi.stubGlobal('crypto', {});
    onTestFinished(() => vi.unstubAllGlobals());
    expect(await prove('correct horse')).toBe(VECTOR);
  });

  it('is the same however an accent was typed', async () => {
    expect(await prove('caf\u00e9', 1)).toBe(await prove('cafe\u0301', 1));
  });

  it.each([
    ['a wrong password once', 'invalid_credentials', 1],
    ['a bounded number of seconds', 'proof_used', 20],
  ])('tries %s', async (_name, code, proofs) => {
    const { client, fetch } = clientFor((path) =>
      path.endsWith('/params')
        ? Response.json({ iterations: 1, serverTime: 5 })
        : problem(401, code),
    );
    const signIn = client.signInToHousehold({ name: 'Ada', password: 'a guess' });
    await expect(signIn).rejects.toMatchObject({ code });
    expect(fetch).toHaveBeenCalledTimes(1 + proofs);
  });
});

describe('a call', () => {
  it('escapes path parameters and leaves out an undefined query', async () => {
    const { client, fetch } = clientFor(() => Response.json({}));
    await client.media.withdraw({ media_type: 'a/b?', tmdb_id: 7 });
    await client.call('GET /api/requests', { query: { media_type: undefined } });
    expect(fetch.mock.calls.map(([url, { method }]) => `${method} ${url}`)).toEqual([
      `DELETE ${ORIGIN}/api/request/a%2Fb%3F/7`,
      `GET ${ORIGIN}/api/requests`,
    ]);
  });

  it.each([
    [
      'a problem',
      () => problem(429, 'rate_limited', { retryAfter: 9 }),
      { code: 'rate_limited', retryAfter: 9 },
    ],
    [
      "a firewall's throttle",
      () => new Response('Slow down', { status: 429, headers: { 'retry-after': '30' } }),
      { code: 'rate_limited', retryAfter: 30 },
    ],
    [
      "a proxy's error page",
      () => new Response('<html>', { status: 502 }),
      { code: 'unexpected_answer', status: 502 },
    ],
    ["a captive portal's page", () => new Response('<html>'), { code: 'unexpected_answer' }],
    [
      'no answer',
      () => Promise.reject(new TypeError('offline')),
      { code: 'unreachable', status: 0 },
    ],
  ])('turns %s into a PosternError, and keeps the token', async (_name, answer, expected) => {
    const { client, items } = clientFor(answer);
    await expect(client.session()).rejects.toMatchObject({ name: 'PosternError', ...expected });
    expect(items.get(TOKEN_KEY)).toBe('old-token');
  });

  it('drops a refused token, and reports that once', async () => {
    const { client, items } = clientFor(() => problem(401, 'not_signed_in'));
    const ended = vi.fn();
    client.onSessionEnd(ended);
    expect(await Promise.all([client.session(), client.session()])).toEqual([undefined, undefined]);
    expect(items.size).toBe(0);
    expect(ended).toHaveBeenCalledOnce();
  });

  it('keeps a new token when the refusal of the old one arrives late', async () => {
    const { client, items } = clientFor(() => problem(401, 'not_signed_in'));
    const late = client.session();
    items.set(TOKEN_KEY, 'new-token');
    await late;
    expect(items.get(TOKEN_KEY)).toBe('new-token');
  });
});
