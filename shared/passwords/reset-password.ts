import { type Account, type Slot, withSessionsEnded } from '../accounts/account.ts';
import { accountIdOf, opensLink } from '../accounts/account-token.ts';
import { findSlot, reviseSlot } from '../accounts/store.ts';
import { recordEvent } from '../audit/record-event.ts';
import { withNotice } from '../email/notices.ts';
import { Problem } from '../errors/problem.ts';
import type { Context } from '../runtime/context.ts';
import { type NewPassword, registerPassword } from './new-password.ts';

export async function checkResetLink({ db, now }: Context, token: string): Promise<Account> {
  const id = accountIdOf(token);
  return openLink(id ? await findSlot(db, id) : undefined, token, now).account;
}

/** One write sets the password, uses up every link and ends every session. */
export async function resetPassword(
  context: Context,
  token: string,
  chosen: NewPassword,
): Promise<Account> {
  const { id, username } = await checkResetLink(context, token);
  const password = await registerPassword(context, chosen, username);

  const changed = await reviseSlot(context.db, id, (slot) => {
    const { account } = openLink(slot, token, context.now);
    // Whoever knew the old password must not keep a count of guesses of their own.
    const reset = { ...withSessionsEnded(account), password, knownBrowsers: [] };
    return withNotice(reset, context.now, 'password_changed');
  });
  await recordEvent(context, 'password_reset', { user: id });
  return changed;
}

function openLink(slot: Slot | undefined, token: string, now: number) {
  if (slot?.state === 'active') {
    const reset = slot.resets.find((secret) => opensLink(token, secret, now));
    if (reset) return { account: slot, via: reset.via };
  }
  throw new Problem('invalid_link', 'This reset link was used or has expired. Ask for a new one.');
}
