import { readFile } from 'node:fs/promises';
import { expect, it } from 'vitest';
import { recordEvent } from '../../shared/audit/record-event.ts';
import { wrongGuess } from '../support/accounts.ts';
import { times } from '../support/http-client.ts';
import { sharedPostern } from '../support/postern.ts';
import { audit, button, field, heading, link, sharedBrowser } from './support/index.ts';

const browser = sharedBrowser();
const postern = sharedPostern({ cheapPasswords: true });

it('lets an admin page, filter, export and verify the log, and read their own history', async () => {
  const admin = await postern.account({ role: 'admin', username: 'Ada' });
  await times(12, () => recordEvent(postern.context(), 'limit_reached', { limit: 'signIn' }));
  await wrongGuess(postern.client({ address: '192.0.2.7' }), 'ada');
  await postern.guest('=<b>Eve</b>');
  const page = await browser.open(postern, { signedInAs: admin });
  await page.goto('/admin/audit');

  await expect(page.getByText('=<b>eve</b> (household)')).toAppear();
  await button(page, 'Verify the log').click();
  await expect(page.getByText('The log is intact')).toAppear();
  await audit(page, 'audit-log');
  await button(page, 'Next').click();
  await expect(heading(page, 'Account created')).toAppear();

  await page.getByLabel('Event').selectOption('Sign-in failed');
  await field(page, 'User').fill(' ADA ');
  await button(page, 'Apply').click();
  await expect(page.getByText('from 192.0.2.7')).toAppear();
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    button(page, 'Export CSV').click(),
  ]);
  const rows = (await readFile(await download.path(), 'utf8')).trimEnd().split('\r\n');
  expect(rows).toEqual([
    expect.stringContaining('"event"'),
    expect.stringContaining('"login_failed","Ada"'),
  ]);

  await postern.context().db.remove('audit', { pk: 'chain', sk: '000000000003' });
  await button(page, 'Verify the log').click();
  await expect(page.getByText('entry 3 is missing')).toAppear();

  await link(page, 'Settings').click();
  await link(page, 'See your history').click();
  await expect(heading(page, 'Sign-in failed')).toAppear();
  await audit(page, 'history');
});
