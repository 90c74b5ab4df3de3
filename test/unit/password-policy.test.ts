import { expect, it } from 'vitest';
import list from '../../shared/passwords/common/list.ts';
import { findPasswordFault } from '../../shared/passwords/policy.ts';

const names = { username: 'Zoë', siteName: 'Postern' };

it('refuses 10,000 common passwords that are long enough, in any case', async () => {
  const common = list.split(' ').filter((password) => password.length >= 10);
  expect(new Set(common).size).toBe(10_000);
  const faults = await Promise.all(common.map((p) => findPasswordFault(p.toUpperCase(), names)));
  expect(faults).not.toContain(undefined);
});

it.each([
  'all lower case words',
  '8305719264830',
  '🦊🐸🐙🦉🐝🐌🦀🐢🦔🐞',
  'zoë likes long walks',
  ' spaces count too ',
  'many words '.repeat(12).slice(0, 128),
])('has no composition rule against %j', async (password) => {
  expect(await findPasswordFault(password, names)).toBeUndefined();
});
