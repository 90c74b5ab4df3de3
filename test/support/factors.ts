import { signIn } from './accounts.ts';
import { softwarePasskey, totpCode } from './authenticator.ts';

async function succeed(pending) {
  const { status, body, text } = await pending;
  if (status !== 200) throw new Error(`Expected 200: ${text}`);
  return body;
}

/** Gives the user `totpSecret`, `nextCode()` and, with a first factor, `recoveryCodes`. */
export async function enrolTotp({ clock }, user, proof = {}) {
  const { secret } = await succeed(user.post('/api/account/totp', proof));
  const code = totpCode(secret, clock.now());
  return Object.assign(user, await succeed(user.post('/api/account/totp/confirm', { code })), {
    totpSecret: secret,
    /** Moves the clock on a step, since each works once. */
    nextCode() {
      clock.advance(30_000);
      return totpCode(secret, clock.now());
    },
  });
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
