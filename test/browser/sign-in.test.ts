import { describe, expect, it, onTestFinished } from 'vitest';
import { DAY, HOUR, MINUTE } from '../../shared/time/units.ts';
import { ownPostern, PASSWORD, sharedPostern } from '../support/postern.ts';
import {
  alert,
  button,
  eventually,
  expectNoTraceOf,
  field,
  guessWrong,
  heading,
  holdRequests,
  launchBrowser,
  openPage,
  sharedBrowser,
  signIn,
  storedToken,
  submitSignIn,
} from './support/index.ts';

const browser = sharedBrowser();
const postern = sharedPostern();

const proofsSent = (page) => page.sent.filter((request) => request.url().endsWith('/auth/verify'));

describe('signing in', () => {
  it('opens the page that was asked for, and outlasts a reload', async () => {
    const page = await browser.open(postern);
    await page.goto('/connections');
    await eventually(() => page.title()).toBe('Sign in · Postern');
    await submitSignIn(page, '  Zoë ');

    await expect(heading(page, 'Connections')).toHaveFocus();
    await page.reload();
    await expect(page.getByText('Signed in as Zoë')).toAppear();
  });

  it('neither sends nor stores the password', async () => {
    const page = await browser.open(postern);
    await signIn(page, 'Ada');

    expect(proofsSent(page)).not.toHaveLength(0);
    await expectNoTraceOf([PASSWORD], page);
  });

  it('suits password managers, and spends no attempt on an empty form', async () => {
    const page = await browser.open(postern);
    await page.goto('/');
    const [name, password] = [field(page, 'Your name'), field(page, 'Household password')];
    expect(await name.getAttribute('autocomplete')).toBe('username');
    expect(await password.getAttribute('autocomplete')).toBe('current-password');

    await button(page, 'Sign in').click();
    await expect(alert(page, 'Enter your name.')).toAppear();
    await expect(name).toHaveFocus();
    expect(proofsSent(page)).toHaveLength(0);
  });

  it('refuses wrong passwords, then counts down the wait and lets the right one in', async () => {
    const own = await ownPostern();
    own.clock.freeze();
    const page = await browser.open(own);
    await page.clock.setFixedTime(own.clock.now());
    await page.goto('/');

    await guessWrong(page);
    await expect(alert(page, 'That password is not right.')).toAppear();
    await expect(field(page, 'Household password')).toHaveFocus();
    for (let guess = 2; guess <= 4; guess++) await guessWrong(page);
    await expect(alert(page, '1 more try before you have to wait.')).toAppear();
    await guessWrong(page);

    await submitSignIn(page, 'Ada');
    await expect(alert(page, 'You can try again in 15 minutes.')).toAppear();
    expect(await button(page, 'Sign in').isDisabled()).toBe(true);

    own.clock.advance(15 * MINUTE + 1);
    await page.clock.setFixedTime(own.clock.now());
    await expect(alert(page, 'You can try again now.')).toAppear();
    await button(page, 'Sign in').click();
    await expect(heading(page, 'Requests')).toAppear();
  });

  it('works on a device whose clock is a day off', async () => {
    const page = await browser.open(postern);
    await page.clock.setFixedTime(postern.clock.now() - DAY);
    await signIn(page, 'Ada');
    await expect(page.getByText('Signed in as Ada')).toAppear();
  });

  it('corrects a proof that grew stale on its way', async () => {
    const page = await browser.open(postern);
    await page.goto('/');
    const release = await holdRequests(page, '**/api/auth/verify');
    await submitSignIn(page, 'Ada');
    await eventually(() => proofsSent(page)).toHaveLength(1);
    postern.clock.advance(HOUR);
    release();

    await expect(heading(page, 'Requests')).toAppear();
    expect(proofsSent(page)).toHaveLength(2);
  });

  it('lets two browsers in during the same second', async () => {
    const own = await ownPostern();
    own.clock.freeze();
    const [ada, ben] = await Promise.all([browser.open(own), browser.open(own)]);
    await Promise.all([signIn(ada, 'Ada'), signIn(ben, 'Ben')]);

    await expect(ada.getByText('Signed in as Ada')).toAppear();
    await expect(ben.getByText('Signed in as Ben')).toAppear();
    expect(proofsSent(ada).length + proofsSent(ben).length).toBe(3);
  });

  it('works in a browser that refuses storage', async () => {
    const page = await browser.open(postern);
    await page.addInitScript(() => {
      Object.defineProperty(window, 'localStorage', {
        get() {
          throw new DOMException('Access is denied', 'SecurityError');
        },
      });
    });
    await signIn(page, 'Ada');
    await expect(heading(page, 'Nothing requested yet')).toAppear();
  });
});

describe('on a plain-HTTP origin', () => {
  it('signs in without crypto.subtle, and copies without navigator.clipboard', async () => {
    const url = 'http://postern.test';
    const own = await ownPostern({ variables: { POSTERN_ORIGIN: url } });
    const lanBrowser = await launchBrowser({ hosts: { 'postern.test': new URL(own.url).port } });
    onTestFinished(() => lanBrowser.close());
    const page = await openPage(lanBrowser, { url });

    await signIn(page, 'Ada');
    expect(await page.evaluate(() => [!!crypto.subtle, !!navigator.clipboard])).toEqual([
      false,
      false,
    ]);

    await page.getByRole('link', { name: 'Connections' }).click();
    await button(page, 'Copy the Radarr URL').click();
    await expect(page.getByText('Copied the Radarr URL.')).toAppear();
    await page.getByRole('link', { name: 'Requests' }).click();
    await field(page, 'Title').press('ControlOrMeta+V');
    expect(await field(page, 'Title').inputValue()).toBe(
      `${url}/list/radarr?token=YOUR_FEED_TOKEN`,
    );
  });
});

describe('a session', () => {
  it('returns to sign-in, with a message, when the server ends it', async () => {
    const visitor = await postern.guest('Cleo');
    const page = await browser.open(postern, { signedInAs: visitor });
    await page.goto('/');
    await heading(page, 'Nothing requested yet').waitFor();
    await visitor.post('/api/auth/logout');

    await button(page, 'Refresh').click();
    await expect(alert(page, 'Your session has ended.')).toAppear();
    await expect(heading(page, 'Sign in')).toHaveFocus();
    expect(await storedToken(page)).toBeNull();
  });

  it('ends in every tab when one signs out', async () => {
    const page = await browser.open(postern, { signedInAs: await postern.guest('Dev') });
    const otherTab = await page.context().newPage();
    await Promise.all([page.goto('/no/such/page'), otherTab.goto('/')]);
    await heading(otherTab, 'Nothing requested yet').waitFor();

    await page.bringToFront();
    await button(page, 'Sign out').click();
    await expect(heading(otherTab, 'Sign in')).toAppear();
  });
});
