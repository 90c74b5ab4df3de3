import { describe, expect, it, onTestFinished } from 'vitest';
import { MINUTE, SECOND } from '../../shared/time/units.ts';
import { createClient } from '../../web/client/index.ts';
import { solveCaptcha } from '../../web/client/passwords/solve-captcha.ts';
import { startLogin } from '../support/accounts.ts';
import { ownPostern, sharedPostern } from '../support/postern.ts';
import {
  alert,
  audit,
  button,
  eventually,
  field,
  heading,
  launchBrowser,
  openPage,
  sentTo,
  sharedBrowser,
  signedInAs,
  storedToken,
  submitAccountSignIn,
} from './support/index.ts';

const browser = sharedBrowser();
const postern = sharedPostern();

/** Strangers, each at another address, begin to sign in and never finish. Each delay passes. */
async function failElsewhere(site, username, failures) {
  for (let failure = 0; failure < failures; failure++) {
    const guess = (captcha) => startLogin(site.client(), username, 'a guess', { captcha });
    let answer = await guess();
    if (answer.body.captcha) answer = await guess(await solveCaptcha(answer.body.captcha));
    expect(answer.status).toBe(200);
    site.clock.advance(MINUTE);
  }
}

describe('the sign-in page', () => {
  it('puts the household first until an account exists, then keeps the last choice', async () => {
    const own = await ownPostern();
    const page = await browser.open(own);
    await page.goto('/');
    await expect(field(page, 'Household password')).toAppear();
    await expect(page.getByText('No account exists yet.')).toAppear();

    await own.account({ role: 'admin' });
    await page.reload();
    const [name, password] = [field(page, 'Username or email'), field(page, 'Password')];
    expect(await name.getAttribute('autocomplete')).toBe('username webauthn');
    expect(await password.getAttribute('autocomplete')).toBe('current-password');

    await button(page, 'Use the household password').click();
    await expect(field(page, 'Your name')).toHaveFocus();
    await page.reload();
    await button(page, 'Sign in with an account').click();

    expect(page.workers()).toHaveLength(0);
    await name.press('a');
    await eventually(() => page.workers()).toHaveLength(1);
  });

  it('takes an accent in another Unicode form, and keeps the session from script', async () => {
    await postern.account({
      role: 'admin',
      username: 'Zo\u00eb',
      password: 'cr\u00e8me de marrons',
    });
    const page = await browser.open(postern);
    const otherTab = await page.context().newPage();
    await Promise.all([page.goto('/'), otherTab.goto('/')]);
    await heading(otherTab, 'Sign in').waitFor();
    await page.bringToFront();
    await field(page, 'Remember me').check();
    await submitAccountSignIn(page, { username: 'zoe\u0308', password: 'cre\u0300me de marrons' });

    await expect(signedInAs(page, 'Zo\u00eb')).toAppear();
    await expect(signedInAs(otherTab, 'Zo\u00eb')).toAppear();
    expect(sentTo(page, '/api/auth/login/finish')).toMatchObject([{ remember: true }]);
    expect(sentTo(page, '/api/auth/password/prepare')).toEqual([]);
    expect(await page.evaluate(() => document.cookie)).toBe('');
    expect(await storedToken(page)).toBeNull();

    await page.route('**/auth/logout', (route) => route.abort(), { times: 1 });
    await button(page, 'Sign out').click();
    await expect(page.getByText('You are still signed in')).toAppear();
    await button(page, 'Sign out').click();
    await expect(heading(otherTab, 'Sign in')).toAppear();
  });

  it('signs in on the main thread when the worker does not load', async () => {
    const account = await postern.account({ role: 'admin' });
    const page = await browser.open(postern);
    await page.route('**/assets/worker-*.js', (route) => route.abort());
    await page.goto('/');
    await submitAccountSignIn(page, account);
    await expect(signedInAs(page, account.username)).toAppear();
    expect(page.sent.some((request) => request.url().includes('/assets/jobs-'))).toBe(true);
  });

  it('stretches a password anew after the owner raised the cost', async () => {
    const account = await postern.account({ role: 'admin' });
    await postern.set('passwords.iterations', '3');
    onTestFinished(() => postern.set('passwords.iterations', null));
    const page = await browser.open(postern);
    await page.goto('/');
    await submitAccountSignIn(page, account);
    await expect(signedInAs(page, account.username)).toAppear();

    const next = await startLogin(postern.client(), account.username, account.password);
    expect(next.body.stretching.iterations).toBe(3);
    expect(next.prove().proof).toBeDefined();
  });

  it('counts down the delay after a wrong password, and then the lock', async () => {
    const own = await ownPostern();
    own.clock.freeze();
    const account = await own.account({ role: 'admin' });
    const wrong = { ...account, password: 'not the password' };
    await failElsewhere(own, account.username, 5);
    const page = await browser.open(own);
    const pass = (time) => {
      own.clock.advance(time);
      return page.clock.setFixedTime(own.clock.now());
    };
    await pass(0);
    await page.goto('/');

    await submitAccountSignIn(page, wrong);
    await expect(alert(page, 'You can try again in 32 seconds.')).toAppear();
    await expect(field(page, 'Password')).toHaveFocus();
    expect(await button(page, 'Sign in').isDisabled()).toBe(true);
    await pass(32 * SECOND);
    await button(page, 'Sign in').click();
    await expect(alert(page, /Account locked.*again in 15 minutes/)).toAppear();
    await audit(page, 'sign-in-locked');

    await page.reload();
    await submitAccountSignIn(page, account);
    await expect(alert(page, /Account locked.*again in 15 minutes/)).toAppear();
  });
});

describe('on a plain-HTTP origin', () => {
  it('signs in to an account without crypto.subtle, solving the CAPTCHA unseen', async () => {
    const url = 'http://postern.test';
    const own = await ownPostern({ variables: { POSTERN_ORIGIN: url } });
    const account = await own.account({ role: 'admin' });
    await failElsewhere(own, account.username, 4);
    const lanBrowser = await launchBrowser({ hosts: { 'postern.test': new URL(own.url).port } });
    onTestFinished(() => lanBrowser.close());
    const page = await openPage(lanBrowser, { url });

    await page.goto('/');
    await submitAccountSignIn(page, account);
    await expect(signedInAs(page, account.username)).toAppear();
    expect(await page.evaluate(() => !!crypto.subtle)).toBe(false);
    const starts = sentTo(page, '/api/auth/login/start');
    expect(starts.map(({ captcha }) => captcha !== undefined)).toEqual([false, true]);
  });
});

describe('the client, in Node', () => {
  it('keeps a bearer session with its data, through a new password, until sign-out', async () => {
    const { username, password } = await postern.account();
    const client = createClient({ baseUrl: postern.url, transport: 'bearer' });
    expect(await client.signIn({ username, password })).toEqual({
      status: 'authenticated',
      user: expect.objectContaining({ name: username }),
    });
    await client.setSessionData({ theme: 'dark' });
    expect(await client.sessionData()).toEqual({ theme: 'dark' });

    const newPassword = 'saffron window anchor';
    await client.account.changePassword({ currentPassword: password, newPassword });
    expect((await client.account.sessions()).sessions).toMatchObject([{ current: true }]);
    await client.signOut();
    expect(await client.session()).toBeUndefined();
  });
});
