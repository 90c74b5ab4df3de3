import { recordEvent } from '../audit/record-event.ts';
import { alreadyRegisteredMail, invitationMail } from '../email/messages.ts';
import { requireMailer } from '../email/send-mail.ts';
import { Problem } from '../errors/problem.ts';
import type { Context } from '../runtime/context.ts';
import { dispatchTask } from '../tasks/dispatch.ts';
import { countEmail } from '../throttle/emails.ts';
import { DAY } from '../time/units.ts';
import { storeInvitation } from './invitation-store.ts';
import { findAccountByName } from './name-claims.ts';

const LINK_LIFETIME = DAY;

export async function requireOpenRegistration(context: Context): Promise<void> {
  if ((await context.settings()).get('registration.open')) return;
  throw new Problem('registration_closed', 'New accounts are by invitation. Ask for one.');
}

/** Never looks the address up, so neither the answer nor its timing can show that it is taken. */
export async function requestRegistration(context: Context, email: string): Promise<void> {
  await requireOpenRegistration(context);
  await requireMailer(context);
  await countEmail(context, 'registration', email);
  await dispatchTask(context, { kind: 'register', email });
  await recordEvent(context, 'registration_requested');
}

/** Registering is inviting oneself: nothing is reserved until the mailbox has answered. */
export async function sendRegistrationMail(context: Context, email: string): Promise<void> {
  const mailer = await requireMailer(context);
  const existing = await findAccountByName(context.db, email);
  if (existing?.email) {
    await mailer.send(await alreadyRegisteredMail(context, existing.email, existing));
    return;
  }
  const terms = { role: 'member', email } as const;
  const { invitation, link } = await storeInvitation(context, terms, LINK_LIFETIME);
  await mailer.send(await invitationMail(context, email, invitation, link));
}
