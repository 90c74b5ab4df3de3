import * as opaque from '@serenity-kit/opaque';
import { describe, expect, it } from 'vitest';
import { MINUTE } from '../../../shared/time/units.ts';
import {
  ACCOUNT_PASSWORD,
  preparePassword,
  sessionStatus,
  signIn,
  startLogin,
} from '../../support/accounts.ts';
import { countStatuses, times } from '../../support/http-client.ts';
import { ownPostern, sharedPostern } from '../../support/postern.ts';

const postern = sharedPostern({ at: Date.now() });
const direct = (client, username, password = ACCOUNT_PASSWORD, more = {}) =>
  client.post('/api/auth/login', { username, password, ...more });

describe.each([
  ['OPAQUE', signIn],
  ['the direct form', direct],
])('signing in by %s', (form, enter) => {
  const unique = form.length;

  it('works by username or email, whatever the case, spaces and Unicode form', async () => {
    const { id } = await postern.account({
      username: `Zoë ${unique}`,
      email: `Zoe${unique}@Example.org`,
    });
    for (const name of [` ZOE\u0308 ${unique} `, `zoe${unique}@example.ORG`]) {
      const client = postern.client();
      expect((await enter(client, name)).body).toEqual({
        status: 'authenticated',
        user: { id, name: `Zoë ${unique}`, role: 'member' },
      });
      expect(await sessionStatus(client)).toBe(200);
    }
  });

  it('gives a token and no cookie when asked for the bearer transport', async () => {
    const { username } = await postern.account();
    const answer = await enter(postern.client(), username, undefined, { transport: 'bearer' });
    expect(answer.headers.getSetCookie()).toEqual([]);
    expect(await sessionStatus(postern.client({ token: answer.body.token }))).toBe(200);
  });

  it('treats an unknown name and a wrong password alike, down to the database calls', async () => {
    const { username } = await postern.account();
    async function observe(name, address) {
      const client = postern.client({ address });
      const answers = [];
      const post = async (path, json) => {
        const answer = await client.post(path, json);
        answers.push(answer);
        return answer;
      };
      const calls = await postern.database.callsDuring(() =>
        enter({ post }, name, 'a wrong guess'),
      );
      const shape = (value) =>
        JSON.stringify(value)
          .replace(/inbox#\d|(?<="sealed":\{"S":")[^"]+/g, (text) => `${text.length}`)
          .replace(/[0-9a-f]{32,}|192\.0\.[\d.]+/g, '…');
      return {
        answers: answers.map(({ status, text, headers }) => ({
          status,
          size: text.length,
          headers: [...headers.keys()],
        })),
        last: answers.at(-1).body,
        calls: calls.map(shape).sort(),
      };
    }
    const known = await observe(username, `192.0.${unique}.1`);
    const unknown = await observe(`nobody ${unique}`, `192.0.${unique}.2`);
    expect(unknown).toEqual(known);
    expect(known.last).toMatchObject({ status: 401, code: 'invalid_credentials' });
  });

  it('refuses a disabled account, and says so only for the right password', async () => {
    const [admin, user] = [await postern.account({ role: 'admin' }), await postern.account()];
    await admin.put(`/api/admin/users/${user.id}/disabled`, { disabled: true });
    const right = await enter(postern.client(), user.username);
    expect([right.body.code, right.headers.getSetCookie()]).toEqual(['account_disabled', []]);
    postern.clock.advance(MINUTE);
    const wrong = await enter(postern.client(), user.username, 'a wrong guess');
    expect(wrong.body.code).toBe('invalid_credentials');
  });

  it('raises the stretching at the next sign-in, and keeps sessions', async () => {
    const own = await ownPostern();
    const user = await own.account();
    await own.set('passwords.iterations', '3');
    const upgrade = await preparePassword(own.client(), ACCOUNT_PASSWORD);
    expect((await enter(own.client(), user.username, undefined, { upgrade })).status).toBe(200);

    const start = await startLogin(own.client(), user.username, ACCOUNT_PASSWORD);
    expect(start.body.stretching).toEqual({ memory: 65536, iterations: 3, parallelism: 1 });
    expect(start.prove().proof).toBeDefined();
    expect(await sessionStatus(user)).toBe(200);
  });
});

describe('OPAQUE', () => {
  const finish = (body) => postern.client().post('/api/auth/login/finish', body);

  it('answers one request for an unknown name the same way twice, as for a real one', async () => {
    const { username } = await postern.account();
    for (const name of [username, 'a steady stranger']) {
      const request = opaque.client.startLogin({ password: 'a guess' }).startLoginRequest;
      const evaluate = async () => {
        postern.clock.advance(MINUTE);
        const { body } = await postern
          .client()
          .post('/api/auth/login/start', { username: name, request });
        return body.response.slice(0, 42);
      };
      expect(await evaluate()).toBe(await evaluate());
    }
  });

  it('opens one session for 20 parallel uses of one proof', async () => {
    const { username } = await postern.account();
    const proof = (await startLogin(postern.client(), username, ACCOUNT_PASSWORD)).prove();
    expect(countStatuses(await times(20, () => finish(proof)))).toEqual({ 200: 1, 401: 19 });
  });

  it("refuses a proof that is late, or that goes with another account's ticket", async () => {
    const [ana, ben] = [await postern.account(), await postern.account()];
    const anas = (await startLogin(postern.client(), ana.username, ACCOUNT_PASSWORD)).prove();
    const { ticket } = (await startLogin(postern.client(), ben.username, 'a guess')).body;
    expect((await finish({ ...anas, ticket })).body.code).toBe('invalid_credentials');
    postern.clock.advance(5 * MINUTE);
    expect((await finish(anas)).body.code).toBe('ticket_expired');
  });

  it('refuses a proof of a password that was changed since it began', async () => {
    const user = await postern.account();
    const proof = (await startLogin(postern.client(), user.username, ACCOUNT_PASSWORD)).prove();
    postern.clock.advance(MINUTE);
    const change = { currentPassword: ACCOUNT_PASSWORD, newPassword: 'quite another phrase' };
    expect((await user.post('/api/account/password', change)).status).toBe(200);
    expect((await finish(proof)).status).toBe(401);
  });

  it('answers 400 or 401, never 500, to messages and tickets that are not its own', async () => {
    const client = postern.client();
    const { ticket } = await preparePassword(client, ACCOUNT_PASSWORD);
    const answers = [
      await client.post('/api/auth/login/start', { username: 'x', request: '_'.repeat(128) }),
      await client.post('/api/auth/password/prepare', { request: '_'.repeat(43) }),
      await finish({ ticket: 'not.a-ticket' }),
      await finish({ ticket }),
    ];
    expect(answers.map(({ status }) => status)).toEqual([400, 400, 401, 401]);
  });

  it('gets one set of keys when the first requests race', async () => {
    const own = await ownPostern();
    const request = opaque.client.startRegistration({ password: 'x' }).registrationRequest;
    const answers = await times(8, () =>
      own.client().post('/api/auth/password/prepare', { request }),
    );
    // The second half of a response is the server's public key.
    const keys = answers.map(({ body }) =>
      Buffer.from(body.response, 'base64url').toString('hex', 32),
    );
    expect(new Set(keys).size).toBe(1);
  });
});

describe('the direct form', () => {
  it('takes an accented password in the other Unicode form', async () => {
    const { username } = await postern.account({ password: 'crème brûlée à deux' });
    const typed = 'crème brûlée à deux'.normalize('NFD');
    expect((await direct(postern.client(), username, typed)).status).toBe(200);
  });

  it('can be turned off on every route that takes a password, and OPAQUE goes on', async () => {
    const own = await ownPostern({
      settings: { 'passwords.directForm': 'No' },
      variables: { POSTERN_SETUP_TOKEN: 'token' },
    });
    const user = await own.account();
    const password = ACCOUNT_PASSWORD;
    const proof = async () => (await startLogin(user, user.username, password)).prove();
    const answers = [
      await direct(own.client(), user.username),
      await own.client().post('/api/auth/setup', { token: 'token', username: 'Ada', password }),
      await user.post('/api/account/password', {
        currentPassword: password,
        newPassword: password,
      }),
      await user.post('/api/account/password', {
        currentPassword: await proof(),
        newPassword: password,
      }),
    ];
    expect(answers.map(({ body }) => body.code)).toEqual(Array(4).fill('direct_form_off'));
    expect((await signIn(own.client(), user.username)).status).toBe(200);
  });
});
