import { describe, expect, it } from 'vitest';
import { DAY, HOUR, MINUTE, SECOND } from '../../../shared/time/units.ts';
import {
  ACCOUNT_PASSWORD,
  anotherSession,
  signIn,
  solveCaptcha,
  startLogin,
  tokenIn,
  wrongGuess,
} from '../../support/accounts.ts';
import { isWrite } from '../../support/database-proxy.ts';
import { countStatuses, times } from '../../support/http-client.ts';
import { ownPostern, sharedPostern } from '../../support/postern.ts';

const postern = sharedPostern({ at: 1_800_000_000_000, cheapPasswords: true });

// Each guess comes from a new address, so that only the account's count is in play.
const guess = (name) => wrongGuess(postern.client(), name);
const start = (name, extra) => startLogin(postern.client(), name, 'a wrong guess', extra);
const eventsOf = (name, { id }) => postern.events(name).filter(({ user }) => user === id);

/** Fails `count` times, waiting out each penalty but the last. */
async function fail(name, count) {
  for (let failure = 1; failure <= count; failure++) {
    const { body } = await guess(name);
    if (failure < count) postern.clock.advance(body.retryAfter * SECOND);
  }
}

const table = [
  { failure: 1, wait: SECOND, refusal: 'rate_limited', captcha: false },
  { failure: 2, wait: 2 * SECOND, refusal: 'rate_limited', captcha: false },
  { failure: 3, wait: 4 * SECOND, refusal: 'rate_limited', captcha: false },
  { failure: 4, wait: 8 * SECOND, refusal: 'rate_limited', captcha: true },
  { failure: 5, wait: 16 * SECOND, refusal: 'rate_limited', captcha: true },
  { failure: 6, wait: 32 * SECOND, refusal: 'rate_limited', captcha: true },
  { failure: 7, wait: 15 * MINUTE, refusal: 'account_locked', captcha: true },
  { failure: 8, wait: 15 * MINUTE, refusal: 'account_locked', captcha: true },
  { failure: 9, wait: 15 * MINUTE, refusal: 'account_locked', captcha: true },
  { failure: 10, wait: HOUR, refusal: 'account_locked', captcha: true },
  { failure: 11, wait: HOUR, refusal: 'account_locked', captcha: true },
];

describe.each([
  ['a real name', async () => (await postern.account()).username],
  ['an unknown name', async () => 'nobody at all'],
])('guessing at %s', (_kind, makeName) => {
  it('follows the table row by row, and a quiet day clears the count', async () => {
    const name = await makeName();
    let captcha: string | undefined;

    for (const row of table) {
      const started = await start(name, { captcha });
      const failed = await postern.client().post('/api/auth/login/finish', started.body);
      expect(failed.body, `failure ${row.failure}`).toMatchObject({
        status: 401,
        retryAfter: row.wait / SECOND,
      });

      const locks = row.refusal === 'account_locked';
      const refused = await start(name);
      expect([refused.status, refused.body.code]).toEqual([locks ? 403 : 429, row.refusal]);
      expect(refused.headers.get('retry-after')).toBe(`${row.wait / SECOND}`);
      const until = new Date(postern.clock.now() + row.wait).toISOString();
      expect(refused.body.lockedUntil).toBe(locks ? until : undefined);

      postern.clock.advance(row.wait - 1);
      expect((await start(name)).body.code).toBe(row.refusal);
      postern.clock.advance(1);
      if (row.captcha) {
        const asked = await start(name, { captcha });
        expect(asked.body.code).toBe('captcha_required');
        captcha = solveCaptcha(asked.body.captcha);
      }
    }

    postern.clock.advance(DAY - HOUR - 1);
    expect((await start(name)).body.code).toBe('captcha_required');
    postern.clock.advance(1);
    expect((await guess(name)).body.retryAfter).toBe(1);
  });

  it('evaluates one of 50 parallel guesses from 50 addresses', async () => {
    postern.clock.advance(DAY);
    const name = await makeName();
    expect(countStatuses(await times(50, () => start(name)))).toEqual({ 200: 1, 429: 49 });
  });
});

describe("an account's count", () => {
  it('is one for its username and its email, and for every password route', async () => {
    const user = await postern.account({ email: 'shared@example.org' });
    const password = 'a wrong guess';
    const guesses = [
      () => guess(user.username),
      () => guess('SHARED@example.org'),
      () => postern.client().post('/api/auth/login', { username: user.username, password }),
      () =>
        user.post('/api/account/password', { currentPassword: password, newPassword: password }),
    ];
    for (const [index, make] of guesses.entries()) {
      expect((await make()).body.retryAfter).toBe(2 ** index);
      postern.clock.advance(MINUTE);
    }
    for (const make of guesses.slice(2)) expect((await make()).body.code).toBe('captcha_required');
  });

  it('is cleared by a success', async () => {
    const { username } = await postern.account();
    await fail(username, 3);
    postern.clock.advance(MINUTE);
    expect((await signIn(postern.client(), username)).status).toBe(200);
    expect((await guess(username)).body.retryAfter).toBe(1);
  });

  it('holds a guess that was never finished, and records it at the next one', async () => {
    const user = await postern.account();
    await start(user.username);
    postern.clock.advance(MINUTE);
    expect((await guess(user.username)).body.retryAfter).toBe(2);
    expect(eventsOf('login_failed', user)).toMatchObject([{ abandonedAt: expect.any(String) }, {}]);
  });

  it("refuses without a write, and without spending the address's attempts", async () => {
    const { username } = await postern.account();
    await guess(username);
    const client = postern.client();
    const calls = await postern.database.callsDuring(() =>
      times(10, () => wrongGuess(client, username)),
    );
    expect(calls.filter(isWrite)).toEqual([]);
  });

  it("takes no CAPTCHA that is made up or is another account's", async () => {
    await fail('first target', 4);
    await fail('second target', 4);
    postern.clock.advance(MINUTE);
    const solved = solveCaptcha((await start('first target')).body.captcha);
    for (const captcha of [solved, 'nonsense', btoa('null'), btoa('{"algorithm":"MD5"}')]) {
      expect((await start('second target', { captcha })).body.code).toBe('captcha_required');
    }
  });
});

describe('the address limit', () => {
  it('is shared by every name and by the household password', async () => {
    const client = postern.client();
    const answers = await times(20, (i) => wrongGuess(client, `sprayed ${i}`));
    expect(countStatuses(answers)).toEqual({ 401: 5, 429: 15 });
    const household = await client.post('/api/auth/verify', { ...postern.proof(), name: 'Eve' });
    expect(household.status).toBe(429);
  });
});

describe('spraying without ever finishing', () => {
  it('is recorded once, and the log holds nothing to guess the names from', async () => {
    const client = postern.client();
    for (let i = 0; i < 8; i++) await startLogin(client, `my password ${i}`, 'a guess');
    const logged = postern.logs.filter(({ address }) => address === client.address);
    expect(logged.filter(({ event }) => event === 'limit_reached')).toHaveLength(1);

    const elsewhere = await ownPostern();
    await startLogin(elsewhere.client(), 'my password 0', 'a guess');
    expect(logged[0].user).toMatch(/^[0-9a-f]{32}$/);
    expect(logged[0].user).not.toBe(elsewhere.events('login_started')[0].user);
  });
});

describe('a lock', () => {
  it('holds for a browser that was known only under the old password', async () => {
    const owner = await postern.account();
    const former = await anotherSession(postern, owner);
    const change = { currentPassword: ACCOUNT_PASSWORD, newPassword: 'quite another phrase' };
    await owner.post('/api/account/password', change);
    await fail(owner.username, 7);
    expect((await wrongGuess(former, owner.username)).body.code).toBe('account_locked');
  });

  it('ends with a reset by email', async () => {
    const { username, email } = await postern.account({ email: 'locked@example.org' });
    await fail(username, 7);
    await postern.client().post('/api/auth/reset/request', { email });
    const token = tokenIn((await postern.mail()).at(-1).link);
    await postern.client().post('/api/auth/reset', { token, password: ACCOUNT_PASSWORD });
    expect((await signIn(postern.client(), username)).status).toBe(200);
  });

  it('stops the right password from a new browser, but not from a known one', async () => {
    const owner = await postern.account();
    const known = await anotherSession(postern, owner);
    await known.post('/api/auth/logout');
    const attackers = await anotherSession(postern, await postern.account());

    await fail(owner.username, 7);
    expect(eventsOf('account_locked', owner)).toHaveLength(1);
    for (const stranger of [postern.client(), attackers]) {
      expect((await signIn(stranger, owner.username)).body.code).toBe('account_locked');
    }
    expect((await signIn(known, owner.username)).status).toBe(200);
    expect((await start(owner.username)).body.code).toBe('account_locked');

    expect((await wrongGuess(known, owner.username)).body.retryAfter).toBe(1);
    expect((await signIn(known, owner.username)).status).toBe(429);
  });

  it('is recorded once, also when the guesser never finishes', async () => {
    const user = await postern.account();
    await fail(user.username, 6);
    postern.clock.advance(MINUTE);
    await start(user.username, {
      captcha: solveCaptcha((await start(user.username)).body.captcha),
    });
    await times(5, () => start(user.username));
    expect(eventsOf('account_locked', user)).toHaveLength(1);
  });

  it('is not lifted by anything that an admin can do', async () => {
    const user = await postern.account();
    await fail(user.username, 7);
    const admin = await postern.account({ role: 'admin' });
    for (const disabled of [true, false]) {
      await admin.put(`/api/admin/users/${user.id}/disabled`, { disabled });
    }
    await admin.delete(`/api/admin/users/${user.id}/sessions`);
    const { link } = (await admin.post(`/api/admin/users/${user.id}/reset-link`)).body;
    const reset = { token: tokenIn(link), password: ACCOUNT_PASSWORD };
    expect((await postern.client().post('/api/auth/reset', reset)).status).toBe(200);
    expect((await signIn(postern.client(), user.username, ACCOUNT_PASSWORD)).status).toBe(403);
  });
});
