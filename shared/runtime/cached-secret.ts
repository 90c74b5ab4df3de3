import { Problem } from '../errors/problem.ts';
import { MINUTE } from '../time/units.ts';

/** How long a running function may go on using a secret that was replaced. */
export const SECRET_CACHE_LIFETIME = 5 * MINUTE;

/** Spares a warm function the call to Secrets Manager. A failed read is not remembered. */
export function cachedSecret(
  read: () => Promise<string>,
  now: () => number,
): (options?: { fresh: boolean }) => Promise<string> {
  let cached: { value: string; until: number } | undefined;

  return async (options) => {
    if (!cached || options?.fresh || now() >= cached.until) {
      try {
        cached = { value: await read(), until: now() + SECRET_CACHE_LIFETIME };
      } catch (cause) {
        throw new Problem('keys_unavailable', 'A key could not be read. Try again shortly.', {
          cause,
        });
      }
    }
    return cached.value;
  };
}
