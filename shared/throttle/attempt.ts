import { recordEvent } from '../audit/record-event.ts';
import { randomId } from '../crypto/tokens.ts';
import type { Quota } from '../errors/problem.ts';
import { addressGroup } from '../network/addresses.ts';
import type { Context, RequestContext } from '../runtime/context.ts';
import type { LimitName } from './limits.ts';
import { type Counter, countInWindow, removeFromWindow } from './window.ts';

/** A guess that was paid for. It is plain data, so it can outlive the request that began it. */
export interface Attempt {
  id: string;
  address: Counter;
  quota: Quota;
}

/**
 * The one throttle. Every check of a guessable secret begins here, before the secret is looked
 * at: an attempt is a failure until it is handed back, so parallel guesses cannot slip through
 * between a check and a count, and neither can a guess whose request dies halfway.
 */
export async function beginAttempt(context: RequestContext, limit: LimitName): Promise<Attempt> {
  const id = randomId();
  const address = { limit, subject: addressGroup(context.visitor.address) };
  return { id, address, quota: await countInWindow(context, address, id) };
}

/** The secret was right. Earlier failures from the address stay counted. */
export async function handBack(context: Context, attempt: Attempt): Promise<void> {
  await removeFromWindow(context, attempt.address, attempt.id);
}

/** The secret was wrong. The attempt is already counted; this reports a limit that it reached. */
export async function noteFailure(context: Context, attempt: Attempt): Promise<void> {
  if (attempt.quota.remaining > 0) return;
  await recordEvent(context, 'address_limited', { limit: attempt.address.limit });
}
