import { generateSync } from 'otplib';
import { SECOND } from '../../../shared/time/units.ts';
import { card, dialog } from './account-steps.ts';
import { button, field, heading } from './steps.ts';

/** The clock moves to the next time step first, because each step works once. */
export function nextTotp({ clock }, secret) {
  clock.advance(30 * SECOND);
  return generateSync({ secret, epoch: clock.seconds() });
}

/** Gives a new account an authenticator app through the API. */
export async function withTotp(postern, account) {
  const { secret } = (await account.post('/api/account/totp', {})).body;
  const code = nextTotp(postern, secret);
  const { body } = await account.post('/api/account/totp/confirm', { code });
  return Object.assign(account, { secret, recoveryCodes: body.recoveryCodes });
}

export async function emailedCode(postern, { email }) {
  const texts = (await postern.mail()).filter(({ to }) => to === email).map(({ text }) => text);
  return texts.flatMap((text) => text.match(/\b\d{4} ?\d{4}\b/) ?? []).at(-1);
}

export async function submitCode(within, label, code) {
  await field(within, label).fill(code);
  await field(within, label).press('Enter');
}

export const proofDialog = (page) => dialog(page, 'Approve this change');

/** Reads the recovery codes that are shown, and moves on from them. */
export async function saveRecoveryCodes(page, doneLabel = 'Done') {
  const codes = (await page.locator('.recovery-codes').textContent()).split('\n');
  await field(page, 'I have saved these codes').check();
  await button(page, doneLabel).click();
  return codes;
}

export async function signOut(page) {
  await button(page, 'Sign out').click();
  await heading(page, 'Sign in').waitFor();
}

/** The row of one kind of factor, or of one passkey. */
export const factorRow = (page, title) =>
  heading(card(page, 'Security'), title).locator('xpath=ancestor::li[1]');

/**
 * Chromium's virtual authenticator. It answers any request at once, also one for autofill, which a
 * person would leave alone. So those are held here, and `pickFromAutofill` lets the latest through.
 */
export async function addAuthenticator(page) {
  await page.addInitScript(() => {
    const get = navigator.credentials.get.bind(navigator.credentials);
    window.offers = [];
    navigator.credentials.get = async (request) => {
      if (request.mediation !== 'conditional') return get(request);
      await new Promise((pick, reject) => {
        window.offers.push({ pick, signal: request.signal });
        request.signal.addEventListener('abort', () => reject(request.signal.reason));
      });
      return get(request);
    };
  });

  const cdp = await page.context().newCDPSession(page);
  await cdp.send('WebAuthn.enable');
  const { authenticatorId } = await cdp.send('WebAuthn.addVirtualAuthenticator', {
    options: {
      protocol: 'ctap2',
      transport: 'internal',
      hasResidentKey: true,
      hasUserVerification: true,
      isUserVerified: true,
    },
  });
  const send = (command, details) =>
    cdp.send(`WebAuthn.${command}`, { authenticatorId, ...details });

  return {
    /** Whether each offer of autofill since the page loaded is still open. */
    offers: () => page.evaluate(() => window.offers.map(({ signal }) => !signal.aborted)),
    async pickFromAutofill() {
      await page.waitForFunction(() => window.offers.at(-1)?.signal.aborted === false);
      await page.evaluate(() => window.offers.at(-1).pick());
    },
    recogniseUser: (isUserVerified) => send('setUserVerified', { isUserVerified }),
    passkeys: async () => (await send('getCredentials')).credentials,
    async holdOnly(credential) {
      await send('clearCredentials');
      await send('addCredential', { credential });
    },
  };
}
