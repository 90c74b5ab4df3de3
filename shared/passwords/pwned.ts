import { SECOND } from '../time/units.ts';

export const PWNED_ORIGIN = 'https://api.pwnedpasswords.com';

const PREFIX_LENGTH = 5;
const TIMEOUT = 4 * SECOND;

/**
 * Asks Pwned Passwords for every hash that shares the first five digits of this SHA-1, so the
 * service learns neither the password nor the answer. `undefined` when it cannot be reached:
 * an outage there should not stop people from choosing a password here.
 */
export async function isPwned(sha1Hex: string, origin: string): Promise<boolean | undefined> {
  const hash = sha1Hex.toUpperCase();
  try {
    const response = await fetch(`${origin}/range/${hash.slice(0, PREFIX_LENGTH)}`, {
      headers: { 'add-padding': 'true' },
      signal: AbortSignal.timeout(TIMEOUT),
    });
    if (!response.ok) return undefined;
    // Padding entries have a count of 0.
    return (await response.text()).split('\n').some((line) => {
      const [suffix, count] = line.trim().split(':');
      return suffix === hash.slice(PREFIX_LENGTH) && Number(count) > 0;
    });
  } catch {
    return undefined;
  }
}
