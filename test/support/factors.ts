import { reviseAccount } from '../../shared/accounts/store.ts';
import { sha256 } from '../../shared/crypto/tokens.ts';
import { withFactors } from '../../shared/factors/factors.ts';
import { makeRecoveryCodes } from '../../shared/factors/recovery-codes.ts';
import { signIn } from './accounts.ts';
import { softwarePasskey, totpCode } from './authenticator.ts';

async function succeed(pending) {
  const { status, body, text } = await pending;
  if (status !== 200) throw new Error(`Expected 200: ${text}`);
  return body;
}

function holding({ clock }, totpSecret) {
  /** Moves the clock on a step, since each works once. */
  function nextCode() {
    clock.advance(30_000);
    return totpCode(totpSecret, clock.now());
  }
  return { totpSecret, nextCode };
}

/** Gives the user `totpSecret`, `nextCode()` and, with a first factor, `recoveryCodes`. */
export async function enrolTotp(postern, user, proof = {}) {
  const { secret } = await succeed(user.post('/api/account/totp', proof));
  const code = totpCode(secret, postern.clock.now());
  const confirmed = await succeed(user.post('/api/account/totp/confirm', { code }));
  return Object.assign(user, confirmed, holding(postern, secret));
}

/** Gives the user `passkey` and, with a first factor, `recoveryCodes`. */
export async function enrolPasskey({ host }, user, proof = {}, name = 'Phone') {
  const passkey = softwarePasskey(host.origin);
  const { options } = await succeed(user.post('/api/account/passkeys/options', proof));
  const added = await succeed(
    user.post('/api/account/passkeys', { name, response: passkey.create(options) }),
  );
  return Object.assign(user, added, { passkey });
}

export async function enrolEmail(_postern, user, proof = {}) {
  return Object.assign(user, await succeed(user.post('/api/account/email-codes', proof)));
}

export async function lastEmailCode(postern) {
  return /^\d{8}$/m.exec(
    (await postern.mail()).findLast(({ subject }) => /Your code/.test(subject)).text,
  )[0];
}

/** Passes the password step, in a new browser unless one is given. */
export async function challenged(
  postern,
  user,
  client = postern.client({ origin: postern.host.origin }),
) {
  const { challenge, methods } = await succeed(signIn(client, user.username, user.password));
  return Object.assign(client, {
    challenge,
    methods,
    verify: (proof) => client.post('/api/auth/2fa/verify', { challenge, ...proof }),
    passkeyOptions: async () =>
      (await succeed(client.post('/api/auth/passkey/options', { challenge }))).options,
    async emailCode() {
      await succeed(client.post('/api/auth/2fa/email', { challenge }));
      return lastEmailCode(postern);
    },
  });
}

export async function signInByPasskey(client, passkey, how) {
  const { options } = await succeed(client.post('/api/auth/passkey/options'));
  return client.post('/api/auth/passkey/login', { response: passkey.get(options, how) });
}

export async function passkeyProof(client, passkey) {
  const { options } = await succeed(client.post('/api/account/step-up/passkey'));
  return { response: passkey.get(options) };
}

export const securityOf = (client) => succeed(client.get('/api/account/security'));

let sharedCodes: ReturnType<typeof makeRecoveryCodes>;

/**
 * A new account with TOTP, for a test that is not about enrolling. All of them share one set of
 * recovery codes, which is slow to hash by design.
 */
export async function accountWithTotp(postern, details) {
  sharedCodes ??= makeRecoveryCodes();
  const [user, { shown, stored }] = await Promise.all([postern.account(details), sharedCodes]);
  const { db, keyring, now } = postern.context();
  const secret = 'GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ';
  const sealed = await keyring.seal({ purpose: 'totp', owner: user.id }, secret);
  const totp = { sealed, enrolledAt: now, lastStep: 0 };
  await reviseAccount(db, user.id, (account) =>
    withFactors(account, { totp, recovery: stored, enrolledBy: sha256(user.token) }),
  );
  return Object.assign(user, { recoveryCodes: shown }, holding(postern, secret));
}
