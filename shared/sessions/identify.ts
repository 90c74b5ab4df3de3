import { checkHouseholdToken } from '../household/check-token.ts';
import { isHouseholdToken } from '../household/token-format.ts';
import type { RequestContext } from '../runtime/context.ts';
import type { Caller } from './caller.ts';
import { checkSession } from './check-session.ts';

/** Who is making this request. One database round trip, never cached. */
export async function identify(context: RequestContext): Promise<Caller | undefined> {
  const { credential } = context.visitor;
  if (!credential) return undefined;
  return credential.transport === 'bearer' && isHouseholdToken(credential.token)
    ? checkHouseholdToken(context, credential.token)
    : checkSession(context, credential);
}
