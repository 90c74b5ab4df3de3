import { describe, expect, it } from 'vitest';
import { insertSession, querySessions } from '../../../shared/sessions/store.ts';
import { DAY, HOUR, MINUTE, SECOND } from '../../../shared/time/units.ts';
import { anotherSession, sessionStatus, signIn } from '../../support/accounts.ts';
import { isWrite } from '../../support/database-proxy.ts';
import { times } from '../../support/http-client.ts';
import { ownPostern, sharedPostern } from '../../support/postern.ts';

const postern = sharedPostern({ at: 1_800_000_000_000, cheapPasswords: true });
const sessionsOf = async (client) => (await client.get('/api/account/sessions')).body.sessions;

describe('the cookie', () => {
  it('is HttpOnly and Lax, and on HTTPS Secure with the __Host- prefix', async () => {
    const own = await ownPostern({ variables: { POSTERN_ORIGIN: 'https://auth.example' } });
    const { username } = await own.account();
    const cookieFor = async (remember) =>
      (await signIn(own.client(), username, undefined, { remember })).headers.getSetCookie()[0];

    expect(await cookieFor(false)).toMatch(
      /^__Host-postern_session=[\w-]{75}; Path=\/; HttpOnly; Secure; SameSite=Lax$/,
    );
    expect(await cookieFor(true)).toContain(`Max-Age=${90 * 86_400};`);
  });

  it('changes nothing without an allowed origin', async () => {
    const browser = await anotherSession(postern, await postern.account());
    for (const origin of [undefined, 'null', 'https://evil.example']) {
      browser.origin = origin;
      expect((await browser.post('/api/auth/logout')).body.code).toBe('origin_not_allowed');
    }
    expect(await sessionStatus(browser)).toBe(200);
  });

  it('is dead after logout, even if it was copied', async () => {
    const browser = await anotherSession(postern, await postern.account());
    const copy = postern.client({ cookies: new Map(browser.cookies) });
    const { headers } = await browser.post('/api/auth/logout');
    expect(headers.getSetCookie()).toEqual([expect.stringContaining('Max-Age=0')]);
    expect(await sessionStatus(copy)).toBe(401);
  });

  it('is replaced by signing in again, which keeps its data', async () => {
    const user = await postern.account();
    const browser = await anotherSession(postern, user, { remember: true });
    await browser.put('/api/account/session/data', { data: { cart: 3 } });
    const before = postern.client({ cookies: new Map(browser.cookies) });
    const { headers } = await signIn(browser, user.username);
    expect(headers.getSetCookie()[0]).toContain('Max-Age');
    expect((await browser.get('/api/auth/session')).body.data).toEqual({ cart: 3 });
    expect(await sessionStatus(before)).toBe(401);
  });
});

describe('checking a session', () => {
  it('is one round trip, and writes last-seen at most once a minute', async () => {
    const user = await postern.account();
    const operations = async () =>
      (await postern.database.callsDuring(() => sessionStatus(user))).map((call) => call.operation);
    postern.clock.advance(MINUTE - 1);
    expect(await operations()).toEqual(['BatchGetItem']);
    postern.clock.advance(1);
    expect(await operations()).toEqual(['BatchGetItem', 'UpdateItem']);
    expect(await operations()).toEqual(['BatchGetItem']);
  });

  it("refuses a token that carries another account's id", async () => {
    const [ana, ben] = [await postern.account(), await postern.account()];
    const token = ana.token.replace(ana.id, ben.id);
    expect(await sessionStatus(postern.client({ token }))).toBe(401);
  });

  it('goes on when last-seen cannot be written', async () => {
    const user = await postern.account();
    postern.clock.advance(MINUTE);
    postern.database.interfere((call) => (isWrite(call) ? 'deny' : undefined));
    const status = await sessionStatus(user);
    postern.database.restore();
    expect(status).toBe(200);
  });

  it('finds no token in the table', async () => {
    const user = await postern.account();
    expect(JSON.stringify(await postern.storedItems('sessions'))).not.toContain(
      user.token.slice(32),
    );
  });
});

describe.each([
  { remember: false, idle: 24 * HOUR, lifetime: 30 * DAY },
  { remember: true, idle: 30 * DAY, lifetime: 90 * DAY },
])('with remember: $remember, a session', ({ remember, idle, lifetime }) => {
  it('ends when idle, which is recorded once', async () => {
    const user = await postern.account();
    const browser = await anotherSession(postern, user, { remember });
    postern.clock.advance(idle - 1);
    expect(await sessionStatus(browser)).toBe(200);
    postern.clock.advance(idle);
    expect(await times(3, () => sessionStatus(browser))).toEqual([401, 401, 401]);
    expect(postern.events('session_expired').filter((e) => e.user === user.id)).toHaveLength(1);
  });

  it('ends at its lifetime, however much it is used', async () => {
    const browser = await anotherSession(postern, await postern.account(), { remember });
    const end = postern.clock.now() + lifetime;
    while (postern.clock.now() < end - 1) {
      postern.clock.advance(Math.min(idle - 1, end - 1 - postern.clock.now()));
      expect(await sessionStatus(browser)).toBe(200);
    }
    postern.clock.advance(1);
    expect(await sessionStatus(browser)).toBe(401);
  });
});

describe('the lifetime settings', () => {
  it('shorten open sessions at once, and revive none', async () => {
    const own = await ownPostern();
    const [first, second] = [await own.account(), await own.account()];
    own.clock.advance(2 * HOUR);
    await own.set('sessions.idle', '90 Minutes');
    expect(await sessionStatus(first)).toBe(401);
    own.clock.advance(DAY);
    await own.set('sessions.idle', '7d');
    expect([await sessionStatus(first), await sessionStatus(second)]).toEqual([401, 401]);
  });
});

describe("one's own sessions", () => {
  it('are listed with browser, address and last seen', async () => {
    const user = await postern.account();
    const userAgent =
      'Mozilla/5.0 (Windows NT 10.0; Win64; x64; rv:140.0) Gecko/20100101 Firefox/140.0';
    postern.clock.advance(SECOND);
    const { username, password } = user;
    await postern
      .client({ address: '192.0.2.44' })
      .post('/api/auth/login', { username, password }, { 'user-agent': userAgent });

    expect(await sessionsOf(user)).toMatchObject([
      {
        current: false,
        browser: 'Firefox on Windows',
        address: '192.0.2.44',
        lastSeenAt: new Date(postern.clock.now()).toISOString(),
      },
      { current: true, address: user.address },
    ]);
  });

  it('can be ended one by one or all but this, and by nobody else', async () => {
    const [user, other] = [await postern.account(), await postern.account({ role: 'admin' })];
    const [second, third] = [
      await anotherSession(postern, user),
      await anotherSession(postern, user),
    ];
    const { id } = (await sessionsOf(second)).find(({ current }) => current);
    const statuses = () => Promise.all([user, second, third, other].map(sessionStatus));

    expect((await other.delete(`/api/account/sessions/${id}`)).status).toBe(404);
    expect(await statuses()).toEqual([200, 200, 200, 200]);
    await user.delete(`/api/account/sessions/${id}`);
    expect(await statuses()).toEqual([200, 401, 200, 200]);
    await user.delete('/api/account/sessions');
    expect(await statuses()).toEqual([200, 401, 401, 200]);
  });

  it('number at most 50: the one seen longest ago ends', async () => {
    const oldest = await postern.account();
    const { db, now } = postern.context();
    const [session] = await querySessions(db, oldest.id);
    await times(49, (i) => insertSession(db, { ...session, id: `${i}`, lastSeenAt: now + 1 }));
    const newest = await anotherSession(postern, oldest);
    expect(await sessionsOf(newest)).toHaveLength(50);
    expect(await sessionStatus(oldest)).toBe(401);
  });

  it("each hold up to 2 KB of the app's data", async () => {
    const user = await postern.account();
    const other = await anotherSession(postern, user);
    const set = async (data) => (await user.put('/api/account/session/data', { data })).status;
    const read = async (client) => (await client.get('/api/auth/session')).body.data;

    expect(await set('é'.repeat(1023))).toBe(200);
    expect(await set('é'.repeat(1024))).toBe(413);
    expect(await set(undefined)).toBe(400);
    expect([await read(user), await read(other)]).toEqual(['é'.repeat(1023), undefined]);
    await set(null);
    expect(await read(user)).toBeUndefined();
  });
});
