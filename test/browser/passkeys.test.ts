import { describe, expect, it } from 'vitest';
import { MINUTE } from '../../shared/time/units.ts';
import { sharedPostern } from '../support/postern.ts';
import {
  addAuthenticator,
  factorRow,
  proofDialog,
  saveRecoveryCodes,
  signOut,
} from './support/factor-steps.ts';
import {
  alert,
  audit,
  button,
  dialog,
  eventually,
  field,
  heading,
  sentTo,
  sharedBrowser,
  signedInAs,
  submitAccountSignIn,
} from './support/index.ts';

const browser = sharedBrowser();
const postern = sharedPostern({ settings: { 'household.password': null } });

async function openSettings(account) {
  const page = await browser.open(postern, { signedInAs: account });
  const device = await addAuthenticator(page);
  await page.clock.install();
  await page.goto('/settings');
  return { page, device };
}

async function addPasskey(page, name) {
  await button(page, 'Add a passkey').click();
  await field(page, 'Passkey name').fill(name);
  await button(page, 'Create passkey').click();
}

describe('a passkey', () => {
  it('signs in as a second factor, alone by a button, and by autofill that stays fresh', async () => {
    const account = await postern.account({ username: 'Ada', email: 'ada@example.com' });
    const { page, device } = await openSettings(account);
    await addPasskey(page, 'Laptop');
    await saveRecoveryCodes(page);
    await expect(factorRow(page, 'Laptop').getByText('Built in')).toAppear();
    await expect(factorRow(page, 'Laptop').getByText('Not used yet')).toAppear();
    await button(page, 'Rename Laptop').click();
    await field(page, 'Passkey name').fill('Zoë’s laptop');
    await audit(page, 'passkey-name');
    await button(page, 'Rename').click();
    await heading(page, 'Zoë’s laptop').waitFor();

    await signOut(page);
    await eventually(device.offers).toEqual([true]);
    await submitAccountSignIn(page, account);
    await expect(button(page, 'Use a passkey')).toHaveFocus();
    await eventually(device.offers).toEqual([false]);
    await field(page, 'Trust this browser for 30 days').check();
    await button(page, 'Use a passkey').click();
    await expect(factorRow(page, 'Zoë’s laptop').getByText('Last used')).toAppear();
    await audit(page, 'security');

    await signOut(page);
    await device.recogniseUser(false);
    await button(page, 'Sign in with a passkey').click();
    await expect(alert(page, 'No passkey was used')).toAppear();
    await device.recogniseUser(true);
    await button(page, 'Sign in with a passkey').click();
    await expect(signedInAs(page, 'Ada')).toAppear();

    await signOut(page);
    await page.reload();
    const autocomplete = await field(page, 'Username or email').getAttribute('autocomplete');
    expect(autocomplete).toBe('username webauthn');
    await eventually(device.offers).toEqual([true]);
    postern.clock.advance(6 * MINUTE);
    await page.clock.fastForward(4.5 * MINUTE);
    await eventually(device.offers).toEqual([false, true]);
    await field(page, 'Remember me').check();
    await device.pickFromAutofill();
    await expect(signedInAs(page, 'Ada')).toAppear();
    expect(sentTo(page, '/api/auth/passkey/login').at(-1).remember).toBe(true);
  });

  it('passes both gates of a step-up alone, unless it belongs to another account', async () => {
    const stranger = await openSettings(await postern.account());
    await addPasskey(stranger.page, 'Theirs');
    await saveRecoveryCodes(stranger.page);
    const { page, device } = await openSettings(
      await postern.account({ email: 'ben@example.com' }),
    );
    await addPasskey(page, 'Phone');
    await saveRecoveryCodes(page);
    const [[theirs], [own]] = [await stranger.device.passkeys(), await device.passkeys()];

    postern.clock.advance(11 * MINUTE);
    await button(page, 'Turn on email codes').click();
    const question = dialog(page, 'Confirm that it is you');
    await device.holdOnly(theirs);
    await button(question, 'Use a passkey instead').click();
    await expect(alert(question, 'belongs to another account')).toAppear();
    expect(sentTo(page, '/api/auth/passkey/login')).toEqual([]);
    await audit(page, 'step-up-passkey');
    await device.holdOnly(own);
    await button(question, 'Use a passkey instead').click();

    await proofDialog(page).waitFor();
    postern.clock.advance(11 * MINUTE);
    await button(proofDialog(page), 'Use a passkey').click();
    await button(question, 'Use a passkey instead').click();
    await button(proofDialog(page), 'Use a passkey').click();
    await expect(button(page, 'Turn off email codes')).toAppear();

    await addPasskey(page, 'The same phone');
    await button(proofDialog(page), 'Use a passkey').click();
    await expect(alert(page, 'already has a passkey')).toAppear();
    await button(page, 'Cancel').click();

    await postern.client().post('/api/auth/reset/request', { email: 'ben@example.com' });
    await page.goto((await postern.mail()).findLast((letter) => letter.link).link);
    await field(page, 'New password').fill('saffron window anchor');
    await button(page, 'Set password').click();
    await button(page, 'Use a passkey').waitFor();
    expect(await button(page, 'Use an email code').count()).toBe(0);
    await page.goto('/settings');
    await device.pickFromAutofill();
    await expect(factorRow(page, 'Email codes').getByText('Paused')).toAppear();

    await button(page, 'Revoke Phone').click();
    await button(page, 'Revoke').click();
    await button(proofDialog(page), 'Use a passkey').click();
    await expect(heading(page, 'Phone')).toBeGone();
    await signOut(page);
    await device.pickFromAutofill();
    await expect(alert(page, 'That passkey was not accepted.')).toAppear();
  });

  it('is not offered, with the reason, at another host name or in a browser without WebAuthn', async () => {
    const byAddress = await browser.open({ url: postern.url.replace('localhost', '127.0.0.1') });
    await byAddress.goto('/');
    await expect(byAddress.getByText('Passkeys work only at localhost')).toAppear();
    expect(await button(byAddress, 'Sign in with a passkey').count()).toBe(0);

    const page = await browser.open(postern, { signedInAs: await postern.account() });
    await page.addInitScript(() => Reflect.deleteProperty(window, 'PublicKeyCredential'));
    await page.goto('/settings');
    await expect(page.getByText('This browser does not support passkeys.')).toAppear();
    await page.getByText('Last seen').waitFor();
    expect(await button(page, 'Add a passkey').count()).toBe(0);
  });
});
