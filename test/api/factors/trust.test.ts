import { describe, expect, it } from 'vitest';
import { DAY } from '../../../shared/time/units.ts';
import { signIn, tokenIn } from '../../support/accounts.ts';
import {
  accountWithTotp,
  challenged,
  enrolPasskey,
  enrolTotp,
  securityOf,
} from '../../support/factors.ts';
import { sharedPostern } from '../../support/postern.ts';

const postern = sharedPostern({ at: 1_800_000_000_000, cheapPasswords: true });
const withTotp = (details) => accountWithTotp(postern, details);

async function trusted(user, existing) {
  const browser = await challenged(postern, user, existing);
  const { headers } = await browser.verify({ code: user.nextCode(), trust: true });
  return Object.assign(browser, { setCookie: headers.getSetCookie().at(-1) });
}

/** Whether a fresh sign-in in this browser is asked for its second factor. */
async function isAsked(browser, user) {
  browser.cookies.delete('postern_session');
  return (
    (await signIn(browser, user.username, user.password)).body.status === 'second_factor_required'
  );
}

describe('a trusted browser', () => {
  it('is off unless chosen', async () => {
    const user = await withTotp();
    const browser = await challenged(postern, user);
    await browser.verify({ code: user.nextCode() });
    expect(await isAsked(browser, user)).toBe(true);
  });

  it('skips the prompt for 30 days, by a strict cookie that is stored hashed', async () => {
    const user = await withTotp();
    const browser = await trusted(user);
    const [, secret] = /^postern_trust=\w{32}([\w-]{43})\./.exec(browser.setCookie);
    expect(browser.setCookie).toMatch(/Max-Age=2592000; Path=\/; HttpOnly; SameSite=Strict$/);
    expect(JSON.stringify(await postern.storedItems('accounts'))).not.toContain(secret);

    postern.clock.advance(30 * DAY - 1);
    expect(await isAsked(browser, user)).toBe(false);
    postern.clock.advance(1);
    expect(await isAsked(browser, user)).toBe(true);
  });

  it('counts for one account, beside the others that trust it, and only when signed', async () => {
    const [ana, ben] = [await withTotp(), await withTotp()];
    const browser = await trusted(ana);
    const cookie = browser.cookies.get('postern_trust');
    const holding = (text) => postern.client({ cookies: new Map([['', text]]) });
    expect(await isAsked(holding(cookie.replace(ana.id, ben.id)), ben)).toBe(true);
    expect(await isAsked(holding(cookie.replace(/\..*/, `.${'A'.repeat(43)}`)), ana)).toBe(true);

    await trusted(ben, browser);
    expect([await isAsked(browser, ana), await isAsked(browser, ben)]).toEqual([false, false]);
  });

  it('is listed, and revoked by its owner alone', async () => {
    const [user, other] = [await withTotp(), await withTotp()];
    const browser = await trusted(user);
    const [record] = (await securityOf(browser)).trustedBrowsers;
    expect(record).toMatchObject({ current: true, address: browser.address });

    const path = `/api/account/trusted-browsers/${record.id}`;
    expect([(await other.delete(path)).status, (await user.delete(path)).status]).toEqual([
      404, 200,
    ]);
    expect(await isAsked(browser, user)).toBe(true);
  });

  it('ends with a password change', async () => {
    const user = await withTotp();
    const browser = await trusted(user);
    const newPassword = 'quite another phrase';
    await browser.post('/api/account/password', { currentPassword: user.password, newPassword });
    expect(await isAsked(browser, { ...user, password: newPassword })).toBe(true);
  });

  it('ends with a reset, and does not skip the factor of that reset', async () => {
    const user = await withTotp({ email: 'trusting@example.org' });
    const browser = await trusted(user);
    await browser.post('/api/auth/reset/request', { email: user.email });
    const token = tokenIn((await postern.mail()).at(-1).link);
    const { body } = await browser.post('/api/auth/reset', { token, password: user.password });
    expect([body.status, await isAsked(browser, user)]).toEqual(['second_factor_required', true]);
  });

  it('ends when a factor is removed', async () => {
    const user = await withTotp();
    const browser = await trusted(user);
    await enrolPasskey(postern, user, { code: user.nextCode() });
    await user.post('/api/account/totp/disable', { code: user.nextCode() });
    expect(await isAsked(browser, user)).toBe(true);
  });

  it('ends when the authenticator app is replaced', async () => {
    const user = await withTotp();
    const browser = await trusted(user);
    await enrolTotp(postern, user, { code: user.nextCode() });
    expect(await isAsked(browser, user)).toBe(true);
  });

  it('never skips a step-up', async () => {
    const user = await withTotp();
    const browser = await trusted(user);
    await isAsked(browser, user);
    const disable = async () => (await browser.post('/api/account/totp/disable')).body.code;
    expect(await disable()).toBe('recent_sign_in_required');

    await challenged(postern, user, browser);
    expect((await browser.verify({ code: user.nextCode() })).status).toBe(200);
    expect(await disable()).toBe('proof_required');
  });
});
