import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { POSTER_ORIGIN } from '../../../shared/media/titles.ts';
import { newAddress } from '../../support/http-client.ts';
import { launchBrowser } from './launch.ts';
import { PATIENCE } from './matchers.ts';
import { drawPoster } from './poster.ts';

export const PHONE = { width: 360, height: 740 };
export const DESKTOP = { width: 1280, height: 860 };

/** One browser for the file that calls this. Each `open` is another person's device. */
export function sharedBrowser() {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser?.close());
  return { open: (site, options) => openPage(browser, site, options) };
}

/**
 * A blank page with its own storage and its own address for the throttle. The current test fails
 * on a script error, a CSP violation or a request to another site.
 *
 * `signedInAs` is a visitor from `postern.guest()` or `postern.account()`. Other options are
 * Playwright's for a context. `page.sent` lists the requests that were made.
 */
export async function openPage(browser, { url }, { signedInAs, ...options } = {}) {
  const context = await browser.newContext({
    baseURL: url,
    viewport: DESKTOP,
    locale: 'en-GB',
    timezoneId: 'UTC',
    reducedMotion: 'reduce',
    extraHTTPHeaders: { 'x-forwarded-for': newAddress() },
    storageState: signedInAs && storedSession(url, signedInAs),
    ...options,
  });
  context.setDefaultTimeout(PATIENCE);

  const faults = [];
  const sent = [];
  context.on('request', (request) => sent.push(request));
  context.on('weberror', (fault) => faults.push(`Script error: ${fault.error().stack}`));
  context.on('console', (message) => {
    if (/Content.Security.Policy/i.test(message.text())) faults.push(message.text());
  });
  await context.route(
    ({ origin }) => origin !== url,
    (route) => {
      const { origin, pathname, href } = new URL(route.request().url());
      if (origin === POSTER_ORIGIN) {
        const body = drawPoster(pathname.split('/').at(-1));
        return route.fulfill({ contentType: 'image/svg+xml', body });
      }
      faults.push(`Request to another site: ${href}`);
      return route.abort();
    },
  );

  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  return Object.assign(await context.newPage(), { sent });
}

/** As signing in would leave it: a cookie for an account, a stored token for the household. */
function storedSession(url, { username, token }) {
  if (!username) {
    const localStorage = [{ name: `postern.token:${url}`, value: token }];
    return { cookies: [], origins: [{ origin: url, localStorage }] };
  }
  const scope = { domain: new URL(url).hostname, path: '/', expires: -1, sameSite: 'Lax' };
  const cookie = { name: 'postern_session', value: token, httpOnly: true, secure: false, ...scope };
  return { cookies: [cookie], origins: [] };
}

/** Keeps the page waiting for matching requests until the returned function is called. */
export async function holdRequests(page, pattern) {
  const { promise, resolve } = Promise.withResolvers();
  await page.route(pattern, async (route) => {
    await promise;
    await route.fallback();
  });
  return resolve;
}
