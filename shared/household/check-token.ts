import type { Context } from '../runtime/context.ts';
import type { GuestCaller } from '../sessions/caller.ts';
import { fold } from '../text/lines.ts';
import { SECOND, toSeconds } from '../time/units.ts';
import { MAX_CLOCK_SKEW_SECONDS, TOKEN_LIFETIME } from './protocol.ts';
import { isRevoked } from './revocations.ts';
import { householdSecret } from './status.ts';
import { readToken } from './token-format.ts';

/** A guest is known by the name they gave. The prefix keeps them apart from any account. */
export function guestId(name: string): string {
  return `household:${fold(name)}`;
}

export async function checkHouseholdToken(
  context: Context,
  token: string,
): Promise<GuestCaller | undefined> {
  const [settings, revoked] = await Promise.all([context.settings(), isRevoked(context.db, token)]);
  const key = await householdSecret(settings, 'signingKey');
  const claims = key && readToken(key, token);
  if (!claims || revoked) return undefined;

  const expiresAt = claims.timestamp * SECOND + TOKEN_LIFETIME;
  if (context.now >= expiresAt) return undefined;
  if (claims.timestamp < settings.householdTokensFromSeconds) return undefined;
  if (claims.timestamp > toSeconds(context.now) + MAX_CLOCK_SKEW_SECONDS) return undefined;

  const user = { id: guestId(claims.name ?? ''), name: claims.name ?? 'Guest' };
  return {
    kind: 'household',
    user: { ...user, role: 'guest' },
    token,
    transport: 'bearer',
    expiresAt,
  };
}
