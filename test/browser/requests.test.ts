import { describe, expect, it } from 'vitest';
import { plexFilm, plexPost } from '../support/plex.ts';
import { FEED_TOKEN, ownPostern, WEBHOOK_TOKEN } from '../support/postern.ts';
import {
  alert,
  button,
  eventually,
  field,
  heading,
  requestRow,
  requestRows,
  sharedBrowser,
  signIn,
  submitRequest,
} from './support/index.ts';

const browser = sharedBrowser();

async function openRequests(postern, name = 'Ada') {
  const page = await browser.open(postern, { signedInAs: await postern.guest(name) });
  await page.goto('/');
  return page;
}

describe('the whole path', () => {
  it('takes a film and a show from sign-in to the feeds, Plex, withdrawal and sign-out', async () => {
    const postern = await ownPostern();
    const outside = postern.client();
    const feed = async (reader) => (await outside.get(`/list/${reader}?token=${FEED_TOKEN}`)).body;
    const page = await browser.open(postern);
    await signIn(page, 'Ada');

    await submitRequest(page, {
      'TMDB link or id': '603',
      Title: 'The Matrix',
      'Year (optional)': '1999',
      'IMDb id (optional)': 'tt0133093',
    });
    await expect(requestRow(page, 'The Matrix').getByText('Asked by Ada')).toAppear();
    await submitRequest(page, {
      'TMDB link or id': ' themoviedb.org/tv/1396-breaking-bad?language=en-GB ',
      'TVDB id (optional)': '81189',
    });
    await expect(requestRow(page, 'Breaking Bad').getByText('Waiting')).toAppear();

    expect(await feed('radarr')).toEqual([{ id: 603, title: 'The Matrix', imdb_id: 'tt0133093' }]);
    expect(await feed('sonarr')).toEqual([{ tvdbId: 81189, title: 'Breaking Bad', tmdbId: 1396 }]);

    await outside.send('POST', `/webhook/plex?token=${WEBHOOK_TOKEN}`, plexPost(plexFilm(603)));
    await button(page, 'Refresh').click();
    await expect(requestRow(page, 'The Matrix').getByText('Arrived')).toAppear();

    await button(page, 'Withdraw Breaking Bad').click();
    await button(page.getByRole('dialog'), 'Withdraw').click();
    await expect(requestRow(page, 'Breaking Bad')).toBeGone();
    await expect(heading(page, 'Requested so far')).toHaveFocus();
    expect(await feed('sonarr')).toEqual([]);

    const { authorization } = page.sent.findLast((sent) => sent.url().includes('/api/')).headers();
    expect((await outside.get('/api/requests', { authorization })).status).toBe(200);
    await button(page, 'Sign out').click();
    await expect(alert(page, 'You have signed out.')).toAppear();
    expect((await outside.get('/api/requests', { authorization })).status).toBe(401);
  });
});

describe('the request form', () => {
  it('points at a mistake, then warns of a missing TVDB id and of a duplicate', async () => {
    const page = await openRequests(await ownPostern());
    const link = { 'TMDB link or id': 'https://www.themoviedb.org/tv/95396-severance' };

    await submitRequest(page, { ...link, 'Year (optional)': '22' });
    await expect(alert(page, 'Enter a year')).toAppear();
    await expect(field(page, 'Year (optional)')).toHaveFocus();
    expect(await field(page, 'TMDB link or id').inputValue()).toBe('95396');

    await submitRequest(page, { 'Year (optional)': '2022' });
    await expect(requestRow(page, 'Severance').getByText('Sonarr 4 skips it')).toAppear();
    await submitRequest(page, link);
    await expect(page.getByText('“Severance” was already requested.')).toAppear();
  });
});

describe('the list', () => {
  it("offers to withdraw only one's own request, and keeps it on cancelling", async () => {
    const postern = await ownPostern();
    const [ada, ben] = [await postern.guest('Ada'), await postern.guest('Ben')];
    await ada.post('/api/request', { media_type: 'movie', tmdb_id: 1, title: 'Mine' });
    await ben.post('/api/request', { media_type: 'movie', tmdb_id: 2, title: 'Theirs' });
    const page = await openRequests(postern, 'Ada');

    await button(page, 'Withdraw Mine').click();
    await expect(button(page, 'Cancel')).toHaveFocus();
    await page.keyboard.press('Enter');
    await expect(button(page, 'Withdraw Mine')).toHaveFocus();
    expect(await requestRows(page).count()).toBe(2);
    expect(await button(page, 'Withdraw Theirs').count()).toBe(0);
  });

  it('shows markup in names and titles as text', async () => {
    const [name, title] = ['<img src=x onerror=alert(1)>', '<script>alert(1)</script><u>&amp;'];
    const page = await openRequests(await ownPostern(), name);

    await submitRequest(page, { 'TMDB link or id': '1', Title: title });
    await expect(requestRow(page, title).getByText(`Asked by ${name}`)).toAppear();
    await button(page, `Withdraw ${title}`).click();
    await expect(heading(page, `Withdraw “${title}”?`)).toAppear();
    expect(await page.locator('body :is(img, script, u)').count()).toBe(0);
  });

  it('shows 10,000 requests a part at a time, and filters all of them', async () => {
    const postern = await ownPostern();
    const page = await browser.open(postern, { signedInAs: await postern.guest() });
    const requests = Array.from({ length: 10_000 }, (_, i) => ({
      media_type: i % 4 === 0 ? 'tv' : 'movie',
      tmdb_id: i + 1,
      title: `Title ${i + 1}`,
      requested_by: i === 9999 ? 'Zoë' : 'Ada',
      created_at: '2026-01-01T00:00:00.000Z',
      added_at: i < 40 ? '2026-01-02T00:00:00.000Z' : undefined,
      can_withdraw: false,
    }));
    await page.route('**/api/requests', (route) => route.fulfill({ json: { requests } }));
    await page.goto('/');

    await expect(page.getByText('Showing 48 of 10,000')).toAppear();
    await button(page, 'Show more').click();
    await expect(page.getByRole('link', { name: 'Title 49', exact: true })).toHaveFocus();
    expect(await requestRows(page).count()).toBe(96);

    await field(page, 'Filter by title or name').fill('zoe');
    await expect(requestRow(page, 'Title 10000')).toAppear();
    await page.getByRole('radio', { name: 'Shows' }).check();
    await button(page, 'Clear filters').click();
    await page.getByRole('radio', { name: 'Shows' }).check();
    await page.getByRole('radio', { name: 'Arrived' }).check();
    await eventually(() => requestRows(page).count()).toBe(10);
  });
});
