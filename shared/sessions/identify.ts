import { checkHouseholdToken } from '../household/check-token.ts';
import { isHouseholdToken } from '../household/token-format.ts';
import type { Context } from '../runtime/context.ts';
import type { Caller } from './caller.ts';

/** Who holds this token right now. One database round trip, never cached. */
export async function identify(context: Context, token: string): Promise<Caller | undefined> {
  return isHouseholdToken(token) ? checkHouseholdToken(context, token) : undefined;
}
