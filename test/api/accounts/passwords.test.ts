import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { describe, expect, it, onTestFinished } from 'vitest';
import { HOUR, MINUTE } from '../../../shared/time/units.ts';
import {
  ACCOUNT_PASSWORD,
  anotherSession,
  preparePassword,
  sessionStatus,
  signIn,
  startLogin,
  tokenIn,
} from '../../support/accounts.ts';
import { countStatuses, times } from '../../support/http-client.ts';
import { ownPostern, sharedPostern } from '../../support/postern.ts';

const postern = sharedPostern({ at: 1_800_000_000_000, cheapPasswords: true });
const NEW_PASSWORD = 'quite another phrase';
const change = (client, currentPassword, newPassword) =>
  client.post('/api/account/password', { currentPassword, newPassword });
const reset = (token, password = NEW_PASSWORD, on = postern) =>
  on.client().post('/api/auth/reset', { token, password });
const askForReset = (email, client = postern.client()) =>
  client.post('/api/auth/reset/request', { email });

async function emailedToken(email) {
  await askForReset(email);
  return tokenIn((await postern.mail()).findLast(({ link }) => link).link);
}

describe('the policy, in the direct form', () => {
  it.each([
    ['123456789', 'too_short'],
    ['e\u0301'.repeat(9), 'too_short'],
    [`${'long words '.repeat(12)}!`.slice(0, 129), 'too_long'],
    ['Password123', 'common'],
    ['xyzxyzxyzxyz', 'repeated'],
    ['Bartholomew 1984!', 'username'],
    ['postern2026!', 'site_name'],
  ])('refuses %j as %s, and leaves the link good', async (password, fault) => {
    const email = `${fault}.${password.length}@example.org`;
    await postern.account({ email, username: fault === 'username' ? 'bartholomew' : undefined });
    const token = await emailedToken(email);
    expect((await reset(token, password)).body).toMatchObject({ code: 'weak_password', fault });
    expect((await postern.client().post('/api/auth/reset/check', { token })).status).toBe(200);
  });

  it('asks Pwned Passwords with five digits only, and goes on when it is down', async () => {
    const breached = createHash('sha1').update(NEW_PASSWORD).digest('hex').toUpperCase();
    const asked = [];
    let status = 200;
    const server = createServer(({ url }, response) => {
      asked.push(url);
      response.writeHead(status).end(`${'0'.repeat(35)}:0\r\n${breached.slice(5)}:12\r\n`);
    }).listen(0, '127.0.0.1');
    await once(server, 'listening');
    onTestFinished(() => server.close());
    const own = await ownPostern({
      settings: { 'passwords.pwnedCheck': 'on' },
      variables: { PWNED_API_URL: `http://127.0.0.1:${server.address().port}` },
    });

    const user = await own.account();
    expect((await change(user, ACCOUNT_PASSWORD, NEW_PASSWORD)).body.fault).toBe('breached');
    expect(asked).toEqual([`/range/${breached.slice(0, 5)}`]);
    status = 503;
    expect((await change(user, ACCOUNT_PASSWORD, NEW_PASSWORD)).status).toBe(200);
  });
});

describe('changing a password', () => {
  it.each([
    ['directly', async () => [ACCOUNT_PASSWORD, NEW_PASSWORD]],
    [
      'by OPAQUE',
      async (user) => [
        (await startLogin(user, user.username, ACCOUNT_PASSWORD)).prove(),
        await preparePassword(user, NEW_PASSWORD),
      ],
    ],
  ])('%s ends every earlier session and opens a new one', async (_how, passwords) => {
    const user = await postern.account();
    const other = await anotherSession(postern, user);
    const { token } = (await change(user, ...(await passwords(user)))).body;

    const clients = [user, other, postern.client({ token })];
    expect(await Promise.all(clients.map(sessionStatus))).toEqual([401, 401, 200]);
    expect((await signIn(postern.client(), user.username, NEW_PASSWORD)).status).toBe(200);
    expect((await signIn(postern.client(), user.username, ACCOUNT_PASSWORD)).status).toBe(401);
  });

  it("needs this account's current password", async () => {
    const [user, thief] = [await postern.account(), await postern.account()];
    const thiefs = (await startLogin(thief, thief.username, ACCOUNT_PASSWORD)).prove();
    expect((await change(user, thiefs, NEW_PASSWORD)).status).toBe(403);
    expect((await change(user, 'a wrong guess', NEW_PASSWORD)).status).toBe(401);
    expect(await sessionStatus(user)).toBe(200);
  });

  it('refuses a record that could never be signed in with', async () => {
    const user = await postern.account();
    const { ticket } = await preparePassword(user, NEW_PASSWORD);
    const { body } = await change(user, ACCOUNT_PASSWORD, { ticket, record: '_'.repeat(256) });
    expect([body.code, await sessionStatus(user)]).toEqual(['invalid_input', 200]);
  });
});

describe('a reset by email', () => {
  it('sets the password, ends every session and tells the owner', async () => {
    const user = await postern.account({ email: 'Mike@example.org' });
    // A dotless i matches regardless of case, and is another mailbox.
    const token = await emailedToken('mıke@example.org');
    expect(JSON.stringify(await postern.storedItems('accounts'))).not.toContain(token.slice(32));

    expect((await reset(token)).body).toMatchObject({ user: { id: user.id } });
    expect(await sessionStatus(user)).toBe(401);
    expect((await signIn(postern.client(), user.username, NEW_PASSWORD)).status).toBe(200);
    expect((await postern.mail()).slice(-2)).toMatchObject([
      { to: 'Mike@example.org', subject: 'Postern: Reset your password' },
      { to: 'Mike@example.org', subject: 'Postern: The password was changed' },
    ]);
    expect(postern.events('password_reset').at(-1).user).toBe(user.id);
  });

  it('works for one of 20 who race, and voids the other links', async () => {
    await postern.account({ email: 'race@example.org' });
    const tokens = [await emailedToken('race@example.org'), await emailedToken('race@example.org')];
    const password = await preparePassword(postern.client(), NEW_PASSWORD);
    expect(countStatuses(await times(20, () => reset(tokens[0], password)))).toEqual({
      200: 1,
      400: 19,
    });
    expect((await reset(tokens[1], password)).body.code).toBe('invalid_link');
  });

  it('lasts one hour', async () => {
    await postern.account({ email: 'late@example.org' });
    const token = await emailedToken('late@example.org');
    postern.clock.advance(HOUR - 1);
    expect((await postern.client().post('/api/auth/reset/check', { token })).status).toBe(200);
    postern.clock.advance(1);
    expect((await reset(token)).body.code).toBe('invalid_link');
  });

  it('cannot be redeemed, or asked for, by a disabled user', async () => {
    const user = await postern.account({ email: 'off@example.org' });
    const token = await emailedToken('off@example.org');
    const admin = await postern.account({ role: 'admin' });
    await admin.put(`/api/admin/users/${user.id}/disabled`, { disabled: true });
    expect((await reset(token)).body.code).toBe('invalid_link');

    const sent = (await postern.mail()).length;
    await askForReset('off@example.org');
    expect(await postern.mail()).toHaveLength(sent);
  });

  it('answers before the address is even looked up', async () => {
    const own = await ownPostern();
    await own.account({ email: 'real@example.org' });
    const lookUp = Promise.withResolvers();
    own.database.interfere((call) => JSON.stringify(call).includes('name#') && lookUp.promise);

    const answers = [
      await askForReset('real@example.org', own.client()),
      await askForReset('fake@example.org', own.client()),
    ];
    expect(answers.map(({ status, text }) => [status, text])).toEqual(
      Array(2).fill([200, '{"success":true}']),
    );
    lookUp.resolve();
    expect(await own.mail()).toMatchObject([{ to: 'real@example.org' }]);
  });

  it('is limited per recipient, known or not, and per address', async () => {
    await postern.account({ email: 'flooded@example.org' });
    for (const email of ['flooded@example.org', 'unknown@example.org']) {
      const answers = await times(6, (i) => askForReset(i % 2 ? email : email.toUpperCase()));
      expect(countStatuses(answers)).toEqual({ 200: 3, 429: 3 });
    }
    const client = postern.client();
    const answers = await times(12, (i) => askForReset(`many${i}@example.org`, client));
    expect(countStatuses(answers)).toEqual({ 200: 10, 429: 2 });
    postern.clock.advance(HOUR + MINUTE);
    expect((await askForReset('flooded@example.org', client)).status).toBe(200);
  });
});
