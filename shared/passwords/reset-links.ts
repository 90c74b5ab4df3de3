import type { Account } from '../accounts/account.ts';
import { newLinkSecret } from '../accounts/account-token.ts';
import { linkTo } from '../accounts/links.ts';
import { reviseAsStaff } from '../accounts/manage.ts';
import { findAccountByName } from '../accounts/name-claims.ts';
import { reviseAccount } from '../accounts/store.ts';
import { recordEvent } from '../audit/record-event.ts';
import { resetMail } from '../email/messages.ts';
import { requireMailer } from '../email/send-mail.ts';
import { Problem } from '../errors/problem.ts';
import type { Context } from '../runtime/context.ts';
import type { User } from '../sessions/caller.ts';
import { dispatchTask } from '../tasks/dispatch.ts';
import { countEmail } from '../throttle/emails.ts';
import { HOUR } from '../time/units.ts';

const LINK_LIFETIME = HOUR;

/** Earlier links stay good, so neither a failed send nor a stranger's request spoils one. */
const MAX_OPEN_LINKS = 12;

export interface ResetLink {
  link: string;
  expiresAt: number;
}

/** Never looks the address up, so neither the answer nor its timing can show that it exists. */
export async function requestReset(context: Context, email: string): Promise<void> {
  await requireMailer(context);
  await countEmail(context, 'reset', email);
  await dispatchTask(context, { kind: 'reset', email });
  await recordEvent(context, 'password_reset_requested');
}

export async function sendResetMail(context: Context, typedEmail: string): Promise<void> {
  const found = await findAccountByName(context.db, typedEmail);
  if (!found?.email || found.disabled) return;

  const { addTo, ...link } = newResetLink(context, found.id);
  const account = await reviseAccount(context.db, found, (current) =>
    current.email === found.email ? addTo(current) : current,
  );
  if (account.email !== found.email) return;
  await recordEvent(context, 'reset_link_created', { user: found.id, via: 'email' });

  // To the stored address, never the typed one: two that match regardless of case can be two mailboxes.
  const mailer = await requireMailer(context);
  await mailer.send(await resetMail(context, found.email, account, link));
}

export async function makeResetLink(context: Context, actor: User, id: string): Promise<ResetLink> {
  if (actor.id === id) {
    throw new Problem('forbidden', 'Change your own password in your settings.');
  }
  const { addTo, ...link } = newResetLink(context, id, actor.id);
  await reviseAsStaff(context, actor, id, (account) => {
    if (!account.disabled) return addTo(account);
    throw new Problem('account_disabled', 'This account is disabled. Enable it first.');
  });
  await recordEvent(context, 'reset_link_created', { user: id, via: 'staff' });
  return link;
}

function newResetLink({ host, now }: Context, id: string, madeBy?: string) {
  const { token, secret } = newLinkSecret(id, now + LINK_LIFETIME);
  return {
    link: linkTo(host.origin, 'reset', token),
    expiresAt: secret.expiresAt,
    addTo(account: Account): Account {
      const open = account.resets.filter(({ expiresAt }) => now < expiresAt);
      return { ...account, resets: [...open, { ...secret, madeBy }].slice(-MAX_OPEN_LINKS) };
    },
  };
}
