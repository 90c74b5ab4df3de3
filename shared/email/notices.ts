import type { Account } from '../accounts/account.ts';
import { findAccount, reviseAccount } from '../accounts/store.ts';
import { randomId } from '../crypto/tokens.ts';
import type { Context } from '../runtime/context.ts';
import { errorFields } from '../runtime/log.ts';
import { DAY } from '../time/units.ts';
import { type NoticeKind, noticeMail } from './messages.ts';
import { canSendMail, requireMailer } from './send-mail.ts';

/**
 * An email that tells the owner of a change. It is stored in the same write as the change, and
 * removed only once it was sent, so neither a crash nor a mail outage loses it.
 */
export interface Notice {
  id: string;
  to: string;
  kind: NoticeKind;
  at: number;
}

const MAX_WAITING = 20;
const GIVE_UP_AFTER = 30 * DAY;

/** When full, the oldest stay: an intruder must not push out the notice of their first change. */
export function withNotice(account: Account, at: number, kind: NoticeKind): Account {
  if (!account.email) return account;
  const waiting = account.notices.filter((notice) => at < notice.at + GIVE_UP_AFTER);
  const notice = { id: randomId(), to: account.email, kind, at };
  return { ...account, notices: [...waiting, notice].slice(0, MAX_WAITING) };
}

/** Never fails its caller. What is not sent now is tried again at the account's next sign-in. */
export async function dispatchNotices(context: Context, { id, notices }: Account): Promise<void> {
  if (!notices.some(({ at }) => context.now < at + GIVE_UP_AFTER)) return;
  await context.host.dispatch({ kind: 'notices', accountId: id }).catch((error: unknown) => {
    context.log('error', 'task_not_dispatched', errorFields(error));
  });
}

export async function sendNotices(context: Context, accountId: string): Promise<void> {
  const account = await findAccount(context.db, accountId);
  if (!account || !canSendMail(await context.settings(), context.host)) return;
  const mailer = await requireMailer(context);

  // A mailbox that no longer exists must not hold up the notices for the others.
  const failures: unknown[] = [];
  for (const notice of account.notices) {
    try {
      await mailer.send(await noticeMail(context, account, notice));
      await reviseAccount(context.db, accountId, (current) => ({
        ...current,
        notices: current.notices.filter(({ id }) => id !== notice.id),
      }));
    } catch (error) {
      failures.push(error);
    }
  }
  if (failures.length > 0) throw failures[0];
}
