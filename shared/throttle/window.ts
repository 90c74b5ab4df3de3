import { Problem, type Quota } from '../errors/problem.ts';
import type { Context } from '../runtime/context.ts';
import { type Expiring, type Key, purgeAfter } from '../storage/items.ts';
import { revise } from '../storage/revise.ts';
import { describeWait } from '../time/describe-wait.ts';
import { secondsUntil } from '../time/units.ts';
import { type Limit, type LimitName, limits } from './limits.ts';

/** One limit as it applies to one subject, such as an address. */
export interface Counter {
  limit: LimitName;
  subject: string;
}

interface Window extends Expiring {
  /** Each has an id, so that a repeated write cannot count it twice. */
  attempts: { id: string; at: number }[];
}

/** Counts an attempt, or refuses with 429. A refusal costs a read and no write. */
export async function countInWindow(
  { db, now }: Context,
  counter: Counter,
  attemptId: string,
): Promise<Quota> {
  const limit: Limit = limits[counter.limit];
  const window = await revise<Window>(db, 'limits', keyOf(counter), (current) => {
    if (current?.attempts.some(({ id }) => id === attemptId)) return current;
    const live = current?.attempts.filter(({ at }) => at + limit.within > now) ?? [];
    if (live.length >= limit.attempts) throw tooMany(limit, quotaOf(limit, live), now);
    return { attempts: [...live, { id: attemptId, at: now }], ...purgeAfter(now + limit.within) };
  });
  return quotaOf(limit, window.attempts);
}

/** Takes back one attempt and leaves the others counted. */
export async function removeFromWindow(
  { db }: Context,
  counter: Counter,
  attemptId: string,
): Promise<void> {
  await revise<Window, Window | undefined>(db, 'limits', keyOf(counter), (current) => {
    if (!current?.attempts.some(({ id }) => id === attemptId)) return current;
    return { ...current, attempts: current.attempts.filter(({ id }) => id !== attemptId) };
  });
}

function quotaOf(limit: Limit, attempts: Window['attempts']): Quota {
  return {
    limit: limit.attempts,
    remaining: Math.max(0, limit.attempts - attempts.length),
    resetsAt: Math.min(...attempts.map(({ at }) => at)) + limit.within,
  };
}

function tooMany(limit: Limit, quota: Quota, now: number): Problem {
  const wait = describeWait(secondsUntil(quota.resetsAt, now));
  return new Problem('rate_limited', `Too many ${limit.what}. Try again in ${wait}.`, {
    quota,
    retryAt: quota.resetsAt,
  });
}

function keyOf({ limit, subject }: Counter): Key {
  return { pk: `window#${limit}#${subject}`, sk: 'window' };
}
