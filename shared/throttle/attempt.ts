import { randomId } from '../crypto/tokens.ts';
import type { Quota } from '../errors/problem.ts';
import { addressGroup } from '../network/addresses.ts';
import type { Context, RequestContext } from '../runtime/context.ts';
import { type AccountCount, checkAccount, recordLock, type Target } from './account-attempt.ts';
import { clearFailures, closeAttempt } from './account-failures.ts';
import type { LimitName } from './limits.ts';
import {
  type Counter,
  checkWindow,
  countInWindow,
  removeFromWindow,
  reportFull,
} from './window.ts';

/** A guess that was paid for. It is plain data, so it can outlive the request that began it. */
export interface Attempt {
  id: string;
  address: Counter;
  quota: Quota;
  account?: AccountCount | undefined;
}

/**
 * The one throttle. Every check of a guessable secret begins here, before the secret is looked
 * at: an attempt is a failure until it is handed back, so parallel guesses cannot slip through
 * between a check and a count, and neither can a guess whose request dies halfway.
 */
export async function beginAttempt(
  context: RequestContext,
  limit: LimitName,
  target?: Target,
): Promise<Attempt> {
  const id = randomId();
  const address = { limit, subject: addressGroup(context.visitor.address) };

  // Both are read in one round trip. Where both refuse, the address's refusal is the one given.
  const [window, account] = await Promise.allSettled([
    checkWindow(context, address),
    target && checkAccount(context, target),
  ]);
  if (window.status === 'rejected') throw window.reason;
  if (account.status === 'rejected') throw account.reason;

  const quota = await countInWindow(context, address, id, window.value);
  try {
    return { id, address, quota, account: await account.value?.(id) };
  } catch (refusal) {
    // A parallel attempt took the account's turn. No secret was looked at, so nothing is owed.
    await removeFromWindow(context.db, address, id);
    throw refusal;
  }
}

/** The secret was right. That clears the account's count, but not the address's earlier failures. */
export async function handBack({ db }: Context, { id, address, account }: Attempt): Promise<void> {
  await Promise.all([removeFromWindow(db, address, id), account && clearFailures(db, account)]);
}

/** The secret was wrong. The attempt is already counted; this reports the limits that it reached. */
export async function noteFailure(context: Context, attempt: Attempt): Promise<void> {
  const { id, account, address, quota } = attempt;
  if (account && (await closeAttempt(context.db, account, id))) await recordLock(context, account);
  if (quota.remaining === 0) await reportFull(context, address);
}
