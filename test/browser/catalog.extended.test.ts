import { afterAll, afterEach, describe, expect, it } from 'vitest';
import { ownPostern, WEBHOOK_TOKEN } from '../support/postern.ts';
import { startTmdb, TMDB_KEY } from '../support/tmdb-stand-in.ts';
import {
  alert,
  button,
  eventually,
  field,
  heading,
  holdRequests,
  requestRow,
  search,
  sharedBrowser,
  submitRequest,
} from './support/index.ts';

const browser = sharedBrowser();
const tmdb = await startTmdb();
afterEach(() => tmdb.restore());
afterAll(() => tmdb.stop());

async function start({ settings, locale = 'en-GB' } = {}) {
  const postern = await ownPostern({
    settings: { 'tmdb.key': TMDB_KEY, ...settings },
    tmdbUrl: tmdb.url,
  });
  const ada = await postern.guest('Ada');
  return { postern, ada, page: await browser.open(postern, { signedInAs: ada, locale }) };
}

const pathsAsked = (page) => page.sent.map((request) => new URL(request.url()).pathname);

describe('trending', () => {
  it("comes from the daily file in the reader's language, with what is known marked", async () => {
    const { postern, ada, page } = await start({
      settings: { 'tmdb.languages': 'en,de' },
      locale: 'de-AT',
    });
    await postern.runJobs();
    await ada.post('/api/request', { media_type: 'tv', tmdb_id: 1396 });
    await ada.post(`/sync/library?media_type=movie&token=${WEBHOOK_TOKEN}`, [{ tmdb_id: 194 }]);
    await page.goto('/');

    await expect(button(page, 'Requested: Breaking Bad')).toAppear();
    await expect(button(page, 'In library: Amélie')).toAppear();
    await expect(button(page, 'Request: The Matrix')).toAppear();
    expect(pathsAsked(page)).toContain('/trending-all-de.json');
    expect(pathsAsked(page)).not.toContain('/api/trending');
    const poster = requestRow(page, 'Breaking Bad').locator('img');
    await eventually(() => poster.evaluate((image) => image.naturalWidth)).toBeGreaterThan(0);
  });

  it('comes from the API while there is no file, and narrows to shows', async () => {
    const { page } = await start();
    await page.goto('/');
    await expect(button(page, 'Request: The Matrix')).toAppear();
    expect(pathsAsked(page)).toContain('/api/trending');

    await page.getByRole('radio', { name: 'Shows' }).check();
    await expect(button(page, 'Request: The Matrix')).toBeGone();
    await expect(button(page, 'Request: Severance')).toAppear();
  });
});

describe('search', () => {
  it('requests a result, and offers it again once it is withdrawn', async () => {
    const { page } = await start();
    await page.goto('/');
    await search(page, 'matrix');
    await expect(button(page, 'Request: Severance')).toBeGone();

    await button(page, 'Request: The Matrix').click();
    await expect(button(page, 'Requested: The Matrix')).toHaveFocus();
    await expect(requestRow(page, 'The Matrix').getByText('Film · 1999')).toAppear();

    await button(page, 'Withdraw The Matrix').click();
    await button(page.getByRole('dialog'), 'Withdraw').click();
    await expect(button(page, 'Request: The Matrix')).toAppear();
  });

  it('pages through results, and returns to trending when emptied', async () => {
    const { page } = await start();
    await page.goto('/');
    await search(page, 'sequel');
    await expect(page.getByText('Page 1 of 2')).toAppear();
    await button(page, 'Next').click();
    await expect(button(page, 'Request: Sequel 25')).toAppear();
    await expect(heading(page, 'Results for “sequel”')).toHaveFocus();
    expect(await button(page, 'Next').isDisabled()).toBe(true);

    await field(page, 'Search for a film or a show').fill('');
    await expect(heading(page, 'Trending this week')).toAppear();
  });

  it('never shows a slow answer under a later question', async () => {
    const { page } = await start();
    await page.goto('/');
    const release = await holdRequests(page, '**/trending-movie-en.json');
    await page.getByRole('radio', { name: 'Films' }).check();
    await eventually(() => pathsAsked(page)).toContain('/trending-movie-en.json');
    await page.getByRole('radio', { name: 'Shows' }).check();
    await button(page, 'Request: Severance').waitFor();

    const lateAnswer = page.waitForResponse('**/api/trending?media_type=movie');
    release();
    await (await lateAnswer).finished();
    await button(page, 'Request: Severance').click();
    await expect(button(page, 'Requested: Severance')).toAppear();
    expect(await button(page, 'Request: The Matrix').count()).toBe(0);
  });

  it('says when TMDB is down, and still takes a request by link', async () => {
    const { page } = await start();
    tmdb.fail();
    await page.goto('/');
    await expect(alert(page, 'TMDB answered 503')).toAppear();

    await button(page, 'Use a link').click();
    await submitRequest(page, { 'TMDB link or id': 'themoviedb.org/movie/129-spirited-away' });
    await expect(page.getByRole('dialog')).toBeGone();
    await expect(requestRow(page, 'Spirited Away')).toAppear();

    tmdb.restore();
    await button(page, 'Try again').click();
    await expect(button(page, 'Requested: Spirited Away')).toAppear();
  });
});
