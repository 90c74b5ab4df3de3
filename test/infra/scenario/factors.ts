import { expect } from 'vitest';
import { ACCOUNT_PASSWORD, signIn, tokenIn } from '../../support/accounts.ts';
import { softwarePasskey, totpCode } from '../../support/authenticator.ts';
import { enrolPasskey, passkeyProof, securityOf, signInByPasskey } from '../../support/factors.ts';
import { ok, refusal } from './answers.ts';

const lastMail = ({ mail }, shape) =>
  mail.sent.map(({ text }) => shape.exec(text)?.[0]).findLast(Boolean);

export const factors = {
  async 'a new member sets up TOTP, a passkey and email codes'({ aws, newVisitor }, state) {
    await ok(state.admin.post('/api/admin/invitations', { email: 'fay@example.org' }));
    const fay = newVisitor();
    const claim = {
      token: tokenIn(lastMail(aws, /http\S+#token=\S+/)),
      username: 'fay',
      password: state.prepared,
    };
    fay.id = (await ok(fay.post('/api/auth/invitation/accept', claim))).user.id;

    const { secret } = await ok(fay.post('/api/account/totp'));
    const { recoveryCodes } = await ok(
      fay.post('/api/account/totp/confirm', { code: totpCode(secret, Date.now()) }),
    );
    await enrolPasskey({ host: state }, fay, { code: recoveryCodes[0] });
    await ok(fay.post('/api/account/email-codes', await passkeyProof(fay, fay.passkey)));

    state.fay = Object.assign(fay, { recoveryCodes });
    state.secrets.push(secret, ...recoveryCodes);
  },

  async 'she signs in by an email code, trusts the browser and revokes that'({ aws, newVisitor }) {
    const laptop = newVisitor();
    const { challenge } = await ok(signIn(laptop, 'fay', ACCOUNT_PASSWORD));
    await ok(laptop.post('/api/auth/2fa/email', { challenge }));
    await ok(
      laptop.post('/api/auth/2fa/verify', {
        challenge,
        code: lastMail(aws, /^\d{8}$/m),
        trust: true,
      }),
    );
    expect(laptop.cookies.has('__Host-postern_trust')).toBe(true);
    const [{ id }] = (await securityOf(laptop)).trustedBrowsers;
    await ok(laptop.delete(`/api/account/trusted-browsers/${id}`));
  },

  async 'and by her passkey alone'({ newVisitor }, { fay }) {
    await ok(signInByPasskey(newVisitor(), fay.passkey));
  },

  async 'she renews her codes, and removes each factor'({ aws }, { fay }) {
    await ok(fay.post('/api/account/step-up/email'));
    const { recoveryCodes } = await ok(
      fay.post('/api/account/recovery-codes', { code: lastMail(aws, /^\d{8}$/m) }),
    );
    const path = `/api/account/passkeys/${(await securityOf(fay)).passkeys[0].id}`;
    await ok(fay.patch(path, { name: 'Old phone' }));
    await ok(fay.post(`${path}/remove`, { code: recoveryCodes[0] }));
    await ok(fay.post('/api/account/totp/disable', { code: recoveryCodes[1] }));
    await ok(fay.post('/api/account/email-codes/disable', { code: recoveryCodes[2] }));
    await ok(fay.post('/api/account/email-codes'));
  },

  async "an admin with a passkey clears a user's factors"({ aws, runTasks }, state) {
    const { admin, fay } = state;
    const { recoveryCodes, passkey } = await enrolPasskey({ host: state }, admin);
    const clear = (proof) => admin.post(`/api/admin/users/${fay.id}/factors/clear`, proof);
    const stranger = await passkeyProof(admin, softwarePasskey(state.origin));
    expect(await refusal(clear(stranger))).toBe('invalid_code');
    expect((await ok(clear(await passkeyProof(admin, passkey)))).factors).toEqual([]);
    await ok(clear({ code: recoveryCodes[0] }));
    await runTasks();
    expect(lastMail(aws, /removed every second factor.*/)).toContain('"fay"');
  },
};
