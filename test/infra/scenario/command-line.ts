import { expect } from 'vitest';
import { sha256 } from '../../../shared/crypto/tokens.ts';
import { browserDigest } from '../../../shared/throttle/known-browsers.ts';
import { MINUTE } from '../../../shared/time/units.ts';
import { startLogin, tokenIn } from '../../support/accounts.ts';
import { ok, refusal } from './answers.ts';

export const commandLine = {
  async 'user unlock lifts the CAPTCHA that wrong passwords brought on'(running, state) {
    const { ben, prepared } = state;
    const change = (currentPassword) =>
      ben.post('/api/account/password', { currentPassword, newPassword: prepared });
    const { ticket } = await ok(startLogin(ben, 'ben', 'a guess'));
    expect(await refusal(change({ ticket }))).toBe('invalid_credentials');

    const browser = browserDigest(ben.id, ben.cookies.get('__Host-postern_browser'));
    const last = { attemptId: sha256('fourth'), at: Date.now() - MINUTE, address: ben.address };
    const key = { pk: `failures#${ben.id}`, sk: `browser#${browser}` };
    await running.amend('limits', key, { count: 4, last });
    expect(await refusal(startLogin(ben, 'ben', 'a guess'))).toBe('captcha_required');
    expect(await refusal(change('a guess'))).toBe('captcha_required');

    expect(await running.postern('user', 'unlock', 'ben')).toBe('Unlocked ben.');
    await ok(startLogin(ben, 'ben', 'a guess'));
  },

  async 'user list, user reset and email test reach the stack'({ postern, aws }, { cleo }) {
    const [listed, link, tested] = await Promise.all([
      postern('user', 'list'),
      postern('user', 'reset', 'cleo'),
      postern('email', 'test', 'owner@example.org'),
    ]);
    expect(listed).toMatch(
      /^ana +admin +active +- +ana@example\.org.*\nben +member.*\ncleo +member/m,
    );

    const checked = await ok(cleo.post('/api/auth/reset/check', { token: tokenIn(link) }));
    expect(checked.username).toBe('cleo');

    expect(tested).toBe('Sent to owner@example.org through SES.');
    expect(aws.mail.sent.at(-1)).toMatchObject({ to: 'owner@example.org' });
  },
};
