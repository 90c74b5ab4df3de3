import { PASSWORD } from '../../support/postern.ts';

export const button = (within, name) => within.getByRole('button', { name, exact: true });
export const heading = (page, name) => page.getByRole('heading', { name, exact: true });
export const field = (within, label) => within.getByLabel(label, { exact: true });
export const alert = (within, text) => within.getByRole('alert').filter({ hasText: text });

export const storedToken = (page) =>
  page.evaluate(() => localStorage.getItem(`postern.token:${location.origin}`));

export const requestRows = (page) =>
  page.getByRole('region', { name: 'Requested so far' }).getByRole('listitem');
export const requestRow = (page, title) => requestRows(page).filter({ has: heading(page, title) });

export async function submitSignIn(page, name, password = PASSWORD) {
  await field(page, 'Your name').fill(name);
  await field(page, 'Household password').fill(password);
  await button(page, 'Sign in').click();
}

export async function signIn(page, name, password) {
  await page.goto('/');
  await submitSignIn(page, name, password);
  await heading(page, 'Requested so far').waitFor();
}

/** Makes one wrong guess, and waits until the page has shown the answer. */
export async function guessWrong(page) {
  const answered = page.waitForResponse('**/api/auth/verify');
  await submitSignIn(page, 'Stranger', 'not the password');
  await answered;
  await page.locator('[aria-busy]').waitFor({ state: 'hidden' });
}

/** Fills in the request form, from labels to values, and sends it. */
export async function submitRequest(page, values) {
  for (const [label, value] of Object.entries(values)) await field(page, label).fill(value);
  await button(page, 'Request').click();
}

export async function search(page, query) {
  await field(page, 'Search for a film or a show').fill(query);
  await page.keyboard.press('Enter');
}
