import { recordEvent } from '../audit/record-event.ts';
import { invitationMail } from '../email/messages.ts';
import { failureReason, requireMailer } from '../email/send-mail.ts';
import { Problem } from '../errors/problem.ts';
import type { Context } from '../runtime/context.ts';
import type { User } from '../sessions/caller.ts';
import { purgeAfter } from '../storage/items.ts';
import { countEmail } from '../throttle/emails.ts';
import { DAY } from '../time/units.ts';
import type { Deleted, Invitation } from './account.ts';
import { storeInvitation } from './invitation-store.ts';
import { requireAuthority } from './manage.ts';
import { findAccountByName, nameTaken } from './name-claims.ts';
import type { AccountRole } from './roles.ts';
import { reviseSlot } from './store.ts';

const DEFAULT_DAYS = 7;

interface Terms {
  role?: AccountRole | undefined;
  email?: string | undefined;
  days?: number | undefined;
}

export interface Invited {
  invitation: Invitation;
  delivery: 'link' | 'email' | 'folder';
  link?: string;
  emailFailure?: string;
}

export async function invite(context: Context, actor: User, terms: Terms): Promise<Invited> {
  const { role = 'member', email, days = DEFAULT_DAYS } = terms;
  requireAuthority(actor, role);

  const mailer = email ? await requireMailer(context) : undefined;
  if (email) {
    if (await findAccountByName(context.db, email)) throw nameTaken(email);
    await countEmail(context, 'invitation', email);
  }

  const stored = { role, email, invitedBy: actor.id };
  const { invitation, link } = await storeInvitation(context, stored, days * DAY);
  await recordEvent(context, 'invitation_created', { user: invitation.id, role });
  if (!email || !mailer) return { invitation, delivery: 'link', link };

  try {
    await mailer.send(await invitationMail(context, email, invitation, link, actor));
    return { invitation, delivery: mailer.kind === 'folder' ? 'folder' : 'email' };
  } catch (error) {
    // The invitation stands, as a link. Passed on by hand, it no longer proves the address.
    const asLink = { ...invitation, email: undefined };
    await reviseSlot(context.db, invitation.id, (slot) =>
      slot?.state === 'invited' ? asLink : slot,
    );
    return { invitation: asLink, delivery: 'link', link, emailFailure: failureReason(error) };
  }
}

export async function revokeInvitation(context: Context, actor: User, id: string): Promise<void> {
  await reviseSlot<Deleted>(context.db, id, (slot) => {
    if (slot?.state !== 'invited') {
      throw new Problem('not_found', 'There is no such invitation. It may have been accepted.');
    }
    requireAuthority(actor, slot.role);
    return { state: 'deleted', ...purgeAfter(slot.expiresAt) };
  });
  await recordEvent(context, 'invitation_revoked', { user: id });
}
