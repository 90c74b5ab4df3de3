import { expect } from 'vitest';
import { tokenIn } from '../../support/accounts.ts';
import { ok, refusal } from './answers.ts';

/** Each would set off a body rule of WAF. */
const RESET_PASSWORD = '<b>../the old gate</b>';
const CHANGED_PASSWORD = 'see http://localhost/ for <more>';

const letter = (to, subject) => [{ to, subject: `Postern: ${subject}` }];

function mailedToken({ mail }, to) {
  const { text } = mail.sent.findLast((sent) => sent.to === to);
  return tokenIn(/^https:\S+$/m.exec(text)[0]);
}

async function join({ aws, newVisitor }, { prepared }, username) {
  const browser = newVisitor();
  const address = `${username}@example.org`;
  const token = mailedToken(aws, address);
  const offer = await ok(browser.post('/api/auth/invitation/check', { token }));
  expect(offer).toMatchObject({ role: 'member', email: address });
  const acceptance = { token, username, password: prepared };
  const { user } = await ok(browser.post('/api/auth/invitation/accept', acceptance));
  return { ...browser, id: user.id };
}

export const email = {
  async 'an address is confirmed, and told when it is replaced'({ aws, runTasks }, { admin }) {
    for (const address of ['old@example.org', 'ana@example.org']) {
      await ok(admin.post('/api/account/email', { email: address }));
      await ok(admin.post('/api/auth/email/confirm', { token: mailedToken(aws, address) }));
      expect((await ok(admin.get('/api/account'))).email).toBe(address);
    }
    expect(await runTasks()).toMatchObject(
      letter('old@example.org', 'The email address was changed'),
    );
  },

  async 'an invitation by email becomes an account'(running, state) {
    const sent = await ok(state.admin.post('/api/admin/invitations', { email: 'ben@example.org' }));
    expect(sent.delivery).toBe('email');
    state.ben = await join(running, state, 'ben');
  },

  async 'a reset link is sent after the answer, on the third try'({ aws, runTasks }, { ben }) {
    for (const address of ['nobody@example.org', 'ben@example.org']) {
      await ok(ben.post('/api/auth/reset/request', { email: address }));
    }
    expect(aws.invocations).toHaveLength(2);
    aws.mail.rejections.push('Not now.', 'Not now.');
    expect(await runTasks()).toMatchObject(letter('ben@example.org', 'Reset your password'));
  },

  async 'the link sets a password, and ends the old session'(running, state) {
    const { aws, newVisitor, runTasks } = running;
    const browser = newVisitor();
    const token = mailedToken(aws, 'ben@example.org');
    expect(await ok(browser.post('/api/auth/reset/check', { token }))).toEqual({ username: 'ben' });
    await ok(browser.post('/api/auth/reset', { token, password: RESET_PASSWORD }));

    expect(await refusal(state.ben.get('/api/account'))).toBe('not_signed_in');
    expect(await runTasks()).toMatchObject(letter('ben@example.org', 'The password was changed'));
    state.ben = { ...browser, id: state.ben.id };
  },

  async 'a change of password is announced'({ runTasks }, { ben, secrets }) {
    secrets.push(RESET_PASSWORD, CHANGED_PASSWORD);
    const change = { currentPassword: RESET_PASSWORD, newPassword: CHANGED_PASSWORD };
    await ok(ben.post('/api/account/password', change));
    await ok(ben.get('/api/account'));
    expect(await runTasks()).toMatchObject(letter('ben@example.org', 'The password was changed'));
  },

  async 'open registration mails a link that makes an account'(running, state) {
    await ok(state.admin.put('/api/admin/settings/registration.open', { value: 'on' }));
    await ok(running.newVisitor().post('/api/auth/register', { email: 'cleo@example.org' }));
    expect(await running.runTasks()).toMatchObject(
      letter('cleo@example.org', 'Finish creating your account'),
    );
    state.cleo = await join(running, state, 'cleo');
  },

  async 'an address that is removed is told'({ runTasks }, { cleo }) {
    await ok(cleo.post('/api/account/email/remove'));
    expect(await runTasks()).toMatchObject(
      letter('cleo@example.org', 'The email address was removed'),
    );
  },
};
