import { Problem } from '../errors/problem.ts';
import type { Context } from '../runtime/context.ts';

/** A solver tries half of these SHA-256 hashes on average. */
const MAX_NUMBER = 300_000;

/**
 * A self-hosted proof of work, in ALTCHA's format. The challenge is signed for one `occasion`,
 * which the next counted attempt ends, so a solution buys one guess and nothing has to be stored.
 */
export async function requireCaptcha(
  { keyring }: Context,
  occasion: string,
  solution: string | undefined,
): Promise<void> {
  const { createChallenge, verifySolution } = await import('altcha-lib/v1');
  const hmacKey = await keyring.mac('captcha', occasion);
  if (solution && (await verifySolution(solution, hmacKey).catch(() => false))) return;

  throw new Problem(
    'captcha_required',
    'After several failures, a sign-in needs a proof of work. Solve "captcha" and send it along.',
    { extra: { captcha: await createChallenge({ hmacKey, maxNumber: MAX_NUMBER }) } },
  );
}
