import { describe, expect, it, onTestFinished } from 'vitest';
import { ownPostern, WEBHOOK_TOKEN } from '../support/postern.ts';
import { startTmdb, TMDB_KEY } from '../support/tmdb-stand-in.ts';
import {
  alert,
  audit,
  button,
  field,
  guessWrong,
  heading,
  holdRequests,
  search,
  sharedBrowser,
} from './support/index.ts';

const LONG_NAME = 'Wolfeschlegelsteinhausenbergerdorff'.padEnd(50, 'f');

const browser = sharedBrowser();

async function addRequests(visitor) {
  for (const wish of [
    { media_type: 'movie', tmdb_id: 603, title: 'The Matrix', year: 1999 },
    { media_type: 'tv', tmdb_id: 900002, title: 'Unlisted Show' },
    { media_type: 'movie', tmdb_id: 194, title: `Am${'é'.repeat(60)}lie` },
  ]) {
    await visitor.post('/api/request', wish);
  }
  await visitor.post(`/sync/library?media_type=movie&token=${WEBHOOK_TOKEN}`, [{ tmdb_id: 603 }]);
}

describe('passes axe and fits the screen, on a phone and a desktop, light and dark:', () => {
  it('sign-in, with a wrong password, with a wait, and turned off', async () => {
    const postern = await ownPostern();
    const page = await browser.open(postern);
    await page.goto('/');
    await field(page, 'Your name').waitFor();
    await audit(page, 'sign-in');

    await guessWrong(page);
    await audit(page, 'sign-in-wrong');
    for (let guess = 2; guess <= 6; guess++) await guessWrong(page);
    await expect(alert(page, 'Too many attempts')).toAppear();
    await audit(page, 'sign-in-wait');

    await postern.set('household.password', null);
    await page.reload();
    await expect(field(page, 'Username or email')).toAppear();
    expect(await button(page, 'Use the household password').count()).toBe(0);
    await audit(page, 'sign-in-off');
  });

  it('requests: loading, empty, with mistakes, with long names, and withdrawing', async () => {
    const postern = await ownPostern();
    const visitor = await postern.guest(LONG_NAME);
    const page = await browser.open(postern, { signedInAs: visitor });
    const release = await holdRequests(page, '**/api/requests');
    await page.goto('/');
    await page.getByText('Loading the requests…').waitFor();
    await audit(page, 'requests-loading');

    release();
    await heading(page, 'Nothing requested yet').waitFor();
    await page.getByRole('radio', { name: 'Show', exact: true }).check();
    await button(page, 'Request').click();
    await expect(alert(page, 'Enter the title.')).toAppear();
    await audit(page, 'requests-empty-with-mistakes');

    await addRequests(visitor);
    await page.reload();
    await heading(page, 'The Matrix').waitFor();
    await audit(page, 'requests');

    await page.getByRole('button', { name: /^Withdraw Amé/ }).click();
    await page.getByRole('dialog').waitFor();
    await audit(page, 'requests-withdraw');
  });

  it('the catalog: trending, a title, the link form, results, and none', async () => {
    const tmdb = await startTmdb();
    onTestFinished(() => tmdb.stop());
    const postern = await ownPostern({ settings: { 'tmdb.key': TMDB_KEY }, tmdbUrl: tmdb.url });
    const visitor = await postern.guest('Ada');
    await addRequests(visitor);
    const page = await browser.open(postern, { signedInAs: visitor });
    await page.goto('/');
    await button(page, 'In library: The Matrix').waitFor();
    await audit(page, 'catalog-trending');

    await page.getByRole('button', { name: /^Breaking Bad/ }).click();
    await expect(page.getByText('What happens in Breaking Bad.')).toAppear();
    await audit(page, 'catalog-title');
    await page.keyboard.press('Escape');

    await button(page, 'Use a link').click();
    await page.getByRole('dialog').waitFor();
    await audit(page, 'catalog-link');
    await button(page, 'Close').click();

    await search(page, 'sequel');
    await button(page, 'Next').click();
    await page.getByText('Page 2 of 2').waitFor();
    await audit(page, 'catalog-results');

    await search(page, 'nothing of the kind');
    await field(page, 'Filter by title or name').fill('nothing of the kind');
    await expect(heading(page, 'No film or show found')).toAppear();
    await audit(page, 'catalog-nothing-found');
  });

  it('connections, with its warnings; not found; and an outage', async () => {
    const postern = await ownPostern();
    const page = await browser.open(postern, { signedInAs: await postern.guest('Ada') });
    await page.goto('/connections');
    await button(page, 'Copy the Plex URL').click();
    await page.getByText('Copied the Plex URL.').waitFor();
    await audit(page, 'connections');

    await postern.set('feeds.token', null);
    await postern.set('webhooks.token', null);
    await page.reload();
    await expect(page.getByText('The lists are public')).toAppear();
    await expect(page.getByText('Webhooks are off')).toAppear();
    await audit(page, 'connections-warnings');

    await page.goto('/no/such/page');
    await heading(page, 'Page not found').waitFor();
    await audit(page, 'not-found');

    postern.database.takeDown();
    await page.reload();
    await heading(page, 'Postern is unavailable').waitFor();
    await audit(page, 'outage');
  });
});
