import { recordEvent } from '../audit/record-event.ts';
import { revokeToken } from '../household/revocations.ts';
import type { Context } from '../runtime/context.ts';
import type { Caller } from './caller.ts';

export async function signOut(context: Context, caller: Caller): Promise<void> {
  await revokeToken(context.db, caller.token, caller.expiresAt);
  await recordEvent(context, 'logout', { user: caller.user.id });
}
