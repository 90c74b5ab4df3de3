import { Problem } from '../errors/problem.ts';
import type { Context } from '../runtime/context.ts';
import type { Account, Invitation, Slot } from './account.ts';
import { accountIdOf, opensLink } from './account-token.ts';
import { createAccount, type Newcomer } from './create-account.ts';
import { standingIssuer } from './issuer.ts';
import { requireOpenRegistration } from './registration.ts';
import { findSlot } from './store.ts';

export async function checkInvitation(context: Context, token: string): Promise<Invitation> {
  const id = accountIdOf(token);
  const invitation = asOpenInvitation(
    id ? await findSlot(context.db, id) : undefined,
    token,
    context,
  );
  // Closing registration also closes it to those who had only asked for a link.
  if (!invitation.invitedBy) await requireOpenRegistration(context);
  else if (!(await standingIssuer(context.db, invitation.invitedBy, invitation.role)))
    throw deadLink();
  return invitation;
}

export async function acceptInvitation(
  context: Context,
  token: string,
  newcomer: Newcomer,
): Promise<Account> {
  const { id } = await checkInvitation(context, token);
  return createAccount(context, id, newcomer, (slot) => asOpenInvitation(slot, token, context));
}

function asOpenInvitation(slot: Slot | undefined, token: string, { now }: Context): Invitation {
  if (slot?.state === 'invited' && opensLink(token, slot, now)) return slot;
  throw deadLink();
}

function deadLink(): Problem {
  return new Problem(
    'invalid_link',
    'This invitation was used, was revoked or has expired. If you accepted it, sign in; if not, ask for a new one.',
  );
}
