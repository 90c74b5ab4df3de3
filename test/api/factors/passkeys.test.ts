import { describe, expect, it } from 'vitest';
import { MINUTE } from '../../../shared/time/units.ts';
import { sessionStatus, tokenIn, wrongGuess } from '../../support/accounts.ts';
import { softwarePasskey } from '../../support/authenticator.ts';
import {
  challenged,
  enrolEmail,
  enrolPasskey,
  passkeyProof,
  securityOf,
  signInByPasskey,
} from '../../support/factors.ts';
import { ownPostern, sharedPostern } from '../../support/postern.ts';

const postern = sharedPostern({ at: 1_800_000_000_000, cheapPasswords: true });
const withPasskey = async (details) => enrolPasskey(postern, await postern.account(details));
const alone = async (user, how) =>
  (await signInByPasskey(postern.client(), user.passkey, how)).status;

describe('managing passkeys', () => {
  it('lists several with transports and last use, renames one and revokes it', async () => {
    const user = await withPasskey();
    const phone = user.passkey;
    await enrolPasskey(postern, user, await passkeyProof(user, phone), ' Key <b> ');
    const { passkeys } = await securityOf(user);
    expect(passkeys).toMatchObject([
      { name: 'Phone', transports: ['internal', 'hybrid'], lastUsedAt: expect.any(String) },
      { name: 'Key <b>' },
    ]);

    const path = `/api/account/passkeys/${passkeys[0].id}`;
    await user.send('PATCH', path, { json: { name: 'Lost phone' } });
    expect((await securityOf(user)).passkeys[0].name).toBe('Lost phone');
    await user.post(`${path}/remove`, await passkeyProof(user, user.passkey));
    expect([await alone({ passkey: phone }), await alone(user)]).toEqual([401, 200]);
  });

  it("cannot touch another user's", async () => {
    const [owner, other] = [await withPasskey(), await withPasskey({ role: 'admin' })];
    const path = `/api/account/passkeys/${(await securityOf(owner)).passkeys[0].id}`;
    const answers = [
      await other.send('PATCH', path, { json: { name: 'Mine' } }),
      await other.post(`${path}/remove`, await passkeyProof(other, other.passkey)),
    ];
    expect(answers.map(({ status }) => status)).toEqual([404, 404]);
    expect(await securityOf(owner)).toMatchObject({ passkeys: [{ name: 'Phone' }] });
  });

  it('takes a registration once, from its own session and origin, with no certificate', async () => {
    const [user, other] = [await postern.account(), await postern.account()];
    const { options } = (await user.post('/api/account/passkeys/options')).body;
    const add = async (client, how) => {
      const response = softwarePasskey(postern.url).create(options, how);
      return (await client.post('/api/account/passkeys', { name: 'Key', response })).body.code;
    };
    expect(await add(other)).toBe('ticket_expired');
    expect(await add(user, { origin: 'https://look-alike.example' })).toBe('invalid_input');
    expect(
      await add(user, { fmt: 'packed', attStmt: new Map([['x5c', [new Uint8Array(4)]]]) }),
    ).toBe('invalid_input');
    expect([await add(user), await add(user)]).toEqual([undefined, 'ticket_expired']);
  });

  it.each(['http://nas.lan:3000', 'https://192.0.2.1'])(
    'says why %s cannot have them',
    async (origin) => {
      const own = await ownPostern({ variables: { POSTERN_ORIGIN: origin } });
      expect((await own.client().get('/api/auth/params')).body).not.toHaveProperty('passkeyHost');
      const { body } = await (await own.account()).post('/api/account/passkeys/options');
      expect(body).toMatchObject({
        status: 409,
        detail: expect.stringContaining('HTTPS with a host name'),
      });
    },
  );
});

describe('a passkey', () => {
  it('must verify its user alone, but not after a password', async () => {
    const user = await withPasskey();
    expect([await alone(user, { verified: false }), await alone(user)]).toEqual([401, 200]);
    const browser = await challenged(postern, user);
    const response = user.passkey.get(await browser.passkeyOptions(), { verified: false });
    expect((await browser.verify({ method: 'passkey', response })).status).toBe(200);
  });

  it('may count 0 again and again, but never go back', async () => {
    const user = await withPasskey();
    const statuses = [];
    for (const counter of [0, 0, 5, 5, 4, 0, 6]) statuses.push(await alone(user, { counter }));
    expect(statuses).toEqual([200, 200, 200, 401, 401, 401, 200]);
  });

  it('is refused for another origin, account, occasion or time', async () => {
    const [user, victim] = [await withPasskey(), await withPasskey()];
    expect(await alone(user, { origin: 'https://look-alike.example' })).toBe(401);
    for (const userHandle of [Buffer.from(victim.id, 'hex').toString('base64url'), '']) {
      expect(await alone(user, { userHandle })).toBe(401);
    }

    const browser = await challenged(postern, victim);
    const options = await browser.passkeyOptions();
    expect((await browser.verify({ response: user.passkey.get(options) })).status).toBe(401);
    const response = victim.passkey.get(options);
    expect((await postern.client().post('/api/auth/passkey/login', { response })).status).toBe(401);
    expect((await victim.post('/api/account/recovery-codes', { response })).status).toBe(401);

    const late = user.passkey.get(
      (await postern.client().post('/api/auth/passkey/options')).body.options,
    );
    postern.clock.advance(5 * MINUTE);
    expect(
      (await postern.client().post('/api/auth/passkey/login', { response: late })).status,
    ).toBe(401);
  });

  it('ignores a password lock, also from the address that caused it', async () => {
    const user = await withPasskey();
    const client = postern.client();
    for (let failure = 1; failure <= 7; failure++) {
      postern.clock.advance(MINUTE);
      await wrongGuess(failure <= 5 ? client : postern.client(), user.username);
    }
    expect((await wrongGuess(postern.client(), user.username)).body.code).toBe('account_locked');
    await signInByPasskey(client, user.passkey);
    expect(await sessionStatus(client)).toBe(200);
  });

  it('does not let a disabled user in', async () => {
    const [user, admin] = [await withPasskey(), await postern.account({ role: 'admin' })];
    await admin.put(`/api/admin/users/${user.id}/disabled`, { disabled: true });
    expect((await signInByPasskey(postern.client(), user.passkey)).body.code).toBe(
      'account_disabled',
    );
  });

  it("used alone does not make the mailbox enough for an intruder's password", async () => {
    const user = await withPasskey({ email: 'owner@example.org' });
    await enrolEmail(postern, user, await passkeyProof(user, user.passkey));
    await postern.client().post('/api/auth/reset/request', { email: user.email });
    const token = tokenIn((await postern.mail()).at(-1).link);
    user.password = 'chosen by the intruder';
    await postern.client().post('/api/auth/reset', { token, password: user.password });

    const owner = postern.client();
    await signInByPasskey(owner, user.passkey);
    expect((await securityOf(owner)).emailCodes).toBe('paused');
    expect((await challenged(postern, user)).methods).toEqual(['passkey', 'recovery']);

    const [{ id }] = (await securityOf(owner)).passkeys;
    owner.origin = postern.url;
    await owner.post(`/api/account/passkeys/${id}/remove`, { code: user.recoveryCodes[0] });
    await owner.post('/api/account/email-codes/disable', { code: user.recoveryCodes[1] });
    await enrolEmail(postern, owner);
    expect((await challenged(postern, user)).methods).toEqual(['recovery']);
  });
});
