import { createHash } from 'node:crypto';
import { describe, expect, it, vi } from 'vitest';
import { MAX_STRETCHING, MIN_STRETCHING } from '../../shared/passwords/stretching.ts';
import { holdSession } from '../../web/client/held-session.ts';
import { createClient } from '../../web/client/index.ts';
import { createTransport } from '../../web/client/transport.ts';

const ORIGIN = 'https://auth.example.com';
const PARAMS = { siteName: 'Postern', stretching: MIN_STRETCHING, iterations: 1, serverTime: 5 };
const USER = { id: 'a', name: 'Ada', role: 'member' };
const CREDENTIALS = { username: 'Ada', password: 'lantern gravel orchard' };

const problem = (status, code, extra) =>
  Response.json({ code, detail: code, ...extra }, { status });

/** A client whose requests go to `answers`, by the path after `/api/`, and to no network. */
function clientFor(answers) {
  const all = { 'auth/params': () => PARAMS, 'auth/session': () => ({ user: USER }), ...answers };
  const paths = [];
  async function fetch(url) {
    paths.push(url.slice(`${ORIGIN}/api/`.length));
    const answer = await all[paths.at(-1)]();
    return answer instanceof Response ? answer : Response.json(answer);
  }
  return { client: createClient({ baseUrl: ORIGIN, fetch }), paths };
}

describe('the stretching that a server asks for', () => {
  it.each([
    ['too little memory', { memory: MIN_STRETCHING.memory - 1, iterations: 10 }],
    ['too few passes', { memory: MAX_STRETCHING.memory, iterations: 1 }],
    ['too much memory', { memory: MAX_STRETCHING.memory + 1 }],
    ['too many passes', { iterations: MAX_STRETCHING.iterations + 1 }],
    ['more lanes', { parallelism: 4 }],
    ['something that is no number', { iterations: '3' }],
  ])('is refused with %s, for a sign-in and for a new password', async (_name, change) => {
    const answer = () => ({
      response: '',
      ticket: '',
      stretching: { ...MIN_STRETCHING, ...change },
    });
    const { client } = clientFor({ 'auth/login/start': answer, 'auth/password/prepare': answer });
    const refusal = { code: 'stretching_refused' };
    await expect(client.signIn(CREDENTIALS)).rejects.toMatchObject(refusal);
    await expect(client.setUp({ ...CREDENTIALS, token: 't' })).rejects.toMatchObject(refusal);
  });
});

describe('a new password', () => {
  it('is held to the policy on every route, before any of it is sent', async () => {
    const named = () => ({ username: 'Wilhelmina' });
    const { client, paths } = clientFor({ account: named, 'auth/reset/check': named });
    const weak = { token: 't', username: 'Wilhelmina', password: 'wilhelmina1' };

    for (const attempt of [
      () => client.setUp(weak),
      () => client.acceptInvitation(weak),
      () => client.resetPassword({ token: 't', password: weak.password }),
      () => client.account.changePassword({ currentPassword: 'x', newPassword: weak.password }),
    ]) {
      const refusal = { code: 'weak_password', problem: { fault: 'username' } };
      await expect(attempt()).rejects.toMatchObject(refusal);
    }
    expect(new Set(paths)).toEqual(new Set(['auth/params', 'auth/reset/check', 'account']));
  });
});

describe('a CAPTCHA', () => {
  const SHA256_OF_SALT_7 = createHash('sha256').update('salt7').digest('hex');
  const demand = (maxnumber) => () =>
    problem(403, 'captcha_required', {
      captcha: { algorithm: 'SHA-256', challenge: SHA256_OF_SALT_7, maxnumber, salt: 'salt' },
    });

  it('is solved a bounded number of times', async () => {
    const { client, paths } = clientFor({ 'auth/login/start': demand(7) });
    await expect(client.signIn(CREDENTIALS)).rejects.toMatchObject({ code: 'captcha_required' });
    expect(paths.filter((path) => path === 'auth/login/start')).toHaveLength(4);
  });

  it('is given up when it has no solution', async () => {
    const { client } = clientFor({ 'auth/login/start': demand(6) });
    await expect(client.signIn(CREDENTIALS)).rejects.toMatchObject({ code: 'computation_failed' });
  });
});

describe('a cookie session', () => {
  it('is reported as ended only if there was one', async () => {
    const { client } = clientFor({ account: () => problem(401, 'not_signed_in') });
    const ended = vi.fn();
    client.onSessionEnd(ended);
    await client.account.profile().catch(() => undefined);
    expect(ended).not.toHaveBeenCalled();

    await client.session();
    await client.account.profile().catch(() => undefined);
    expect(ended).toHaveBeenCalledOnce();
  });

  it('outlasts a refusal that overtakes the answer which replaces it', async () => {
    const held = holdSession(ORIGIN, () => undefined);
    held.keepCookie();
    const replacement = Promise.withResolvers();
    const send = async (url) =>
      url.endsWith('/finish') ? replacement.promise : problem(401, 'not_signed_in');
    const { call, openSession, onSessionEnd } = createTransport(ORIGIN, send, held);
    const ended = vi.fn();
    onSessionEnd(ended);

    const opening = openSession('POST /api/auth/login/finish', { body: {} });
    const refused = call('GET /api/account').catch(({ code }) => code);
    await new Promise(setImmediate);
    replacement.resolve(Response.json({ status: 'authenticated', user: USER }));
    await opening;
    expect(await refused).toBe('not_signed_in');
    expect(ended).not.toHaveBeenCalled();
  });

  it('is ended before a household token could hide it', async () => {
    const { client, paths } = clientFor({
      'auth/verify': () => ({ token: 'household' }),
      'auth/logout': () => ({ success: true }),
    });
    await client.session();
    await client.signInToHousehold({ name: 'Ada', password: 'shared' });
    expect(paths).toContain('auth/logout');
    expect(client.holdsToken()).toBe(true);
  });
});
