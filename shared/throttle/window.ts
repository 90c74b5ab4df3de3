import { recordEvent } from '../audit/record-event.ts';
import { randomId } from '../crypto/tokens.ts';
import { Problem, type Quota } from '../errors/problem.ts';
import type { Context } from '../runtime/context.ts';
import type { Database } from '../storage/database.ts';
import { type Expiring, type Key, purgeAfter } from '../storage/items.ts';
import { type Known, revise } from '../storage/revise.ts';
import { describeWait } from '../time/describe-wait.ts';
import { secondsUntil, toIso } from '../time/units.ts';
import { type Limit, type LimitName, limits } from './limits.ts';

/** One limit as it applies to one subject, such as an address. */
export interface Counter {
  limit: LimitName;
  subject: string;
}

interface Window extends Expiring {
  /** When each attempt was made, by its id, so that a repeated write cannot count it twice. */
  attempts: Record<string, number>;
  /** That it is full has been recorded. */
  reported?: boolean;
}

/** Refuses with 429 if the window is full. Only the first refusal costs a write. */
export async function checkWindow(context: Context, counter: Counter): Promise<Known<Window>> {
  const item = await context.db.get<Window>('limits', keyOf(counter));
  try {
    attemptsIfRoom(limits[counter.limit], item, context.now);
    return { item };
  } catch (refusal) {
    if (!item?.reported) await reportFull(context, counter);
    throw refusal;
  }
}

/** Records a full window once, however many requests find it so. */
export async function reportFull(context: Context, counter: Counter): Promise<void> {
  const update = 'SET reported = :yes, revision = :revision';
  const isFirst = await context.db.update('limits', keyOf(counter), update, {
    condition: 'attribute_exists(pk) AND attribute_not_exists(reported)',
    values: { ':yes': true, ':revision': randomId() },
  });
  if (!isFirst) return;
  const { limit, subject } = counter;
  const { locks }: Limit = limits[limit];
  if (locks) await recordEvent(context, 'account_locked', { limit, user: subject });
  else await recordEvent(context, 'limit_reached', { limit });
}

/** Counts an attempt, or refuses with 429. */
export async function countInWindow(
  { db, now }: Context,
  counter: Counter,
  attemptId: string,
  known?: Known<Window>,
): Promise<Quota> {
  const limit: Limit = limits[counter.limit];
  const count = (current: Window | undefined): Window => {
    if (current?.attempts[attemptId]) return current;
    const attempts = { ...attemptsIfRoom(limit, current, now), [attemptId]: now };
    return { attempts, ...purgeAfter(now + limit.within) };
  };
  const window = await revise<Window>(db, 'limits', keyOf(counter), count, known);
  return quotaOf(limit, window.attempts);
}

/** Takes back one attempt and leaves the others counted. */
export async function removeFromWindow(
  db: Database,
  counter: Counter,
  attemptId: string,
): Promise<void> {
  await db.update('limits', keyOf(counter), 'REMOVE attempts.#id SET revision = :revision', {
    condition: 'attribute_exists(attempts.#id)',
    names: { '#id': attemptId },
    values: { ':revision': randomId() },
  });
}

export async function clearWindow(db: Database, counter: Counter): Promise<void> {
  await db.remove('limits', keyOf(counter));
}

function attemptsIfRoom(limit: Limit, window: Window | undefined, now: number): Window['attempts'] {
  const entries = Object.entries(window?.attempts ?? {});
  const live = Object.fromEntries(entries.filter(([, at]) => at + limit.within > now));
  const quota = quotaOf(limit, live);
  if (quota.remaining > 0) return live;

  const wait = describeWait(secondsUntil(quota.resetsAt, now));
  const detail = `Too many ${limit.what}. Try again in ${wait}.`;
  const retryAt = quota.resetsAt;
  throw limit.locks
    ? new Problem('account_locked', detail, { retryAt, extra: { lockedUntil: toIso(retryAt) } })
    : new Problem('rate_limited', detail, { retryAt, quota });
}

function quotaOf(limit: Limit, attempts: Window['attempts']): Quota {
  const times = Object.values(attempts);
  return {
    limit: limit.attempts,
    remaining: Math.max(0, limit.attempts - times.length),
    resetsAt: Math.min(...times) + limit.within,
  };
}

function keyOf({ limit, subject }: Counter): Key {
  return { pk: `window#${limit}#${subject}`, sk: 'window' };
}
