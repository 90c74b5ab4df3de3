import { fold } from '../../text/lines.ts';

let common: Set<string> | undefined;

/** The list is loaded on first use, so that only choosing a password pays for it. */
export async function isCommonPassword(password: string): Promise<boolean> {
  const { default: list } = await import('./list.ts');
  common ??= new Set(list.split(' '));
  return common.has(fold(password));
}
