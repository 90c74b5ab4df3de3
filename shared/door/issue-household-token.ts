import { Problem } from '../errors/problem.ts';
import { isRevoked } from '../household/revocations.ts';
import { householdOff, householdSecret } from '../household/status.ts';
import { signToken } from '../household/token-format.ts';
import type { Context } from '../runtime/context.ts';
import { SECOND, toSeconds } from '../time/units.ts';

const SECONDS_TO_CHOOSE_FROM = 10;

/**
 * The format has no room for a nonce: one name and one second always give the same token. So that
 * signing out and straight back in works, this takes the latest second whose token is still good.
 */
export async function issueHouseholdToken(context: Context, name: string): Promise<string> {
  const settings = await context.settings();
  const key = await householdSecret(settings, 'signingKey');
  if (key === undefined) throw householdOff();

  const earliest = settings.householdTokensFromSeconds;
  const latest = Math.max(toSeconds(context.now), earliest);
  const oldest = Math.max(latest - SECONDS_TO_CHOOSE_FROM, earliest);
  for (let timestamp = latest; timestamp >= oldest; timestamp--) {
    const token = signToken(key, { timestamp, name });
    if (!(await isRevoked(context.db, token))) return token;
  }
  throw new Problem('rate_limited', 'You signed out a moment ago. Try again in a second.', {
    retryAt: (latest + 1) * SECOND,
  });
}
