import { randomId } from '../crypto/tokens.ts';
import { Problem, type Quota } from '../errors/problem.ts';
import type { Context } from '../runtime/context.ts';
import type { Database } from '../storage/database.ts';
import { type Expiring, type Key, purgeAfter } from '../storage/items.ts';
import { type Known, revise } from '../storage/revise.ts';
import { describeWait } from '../time/describe-wait.ts';
import { secondsUntil } from '../time/units.ts';
import { type Limit, type LimitName, limits } from './limits.ts';

/** One limit as it applies to one subject, such as an address. */
export interface Counter {
  limit: LimitName;
  subject: string;
}

interface Window extends Expiring {
  /** When each attempt was made, by its id, so that a repeated write cannot count it twice. */
  attempts: Record<string, number>;
}

/** Refuses with 429 if the window is full. That costs a read and no write. */
export async function checkWindow({ db, now }: Context, counter: Counter): Promise<Known<Window>> {
  const item = await db.get<Window>('limits', keyOf(counter));
  attemptsIfRoom(limits[counter.limit], item, now);
  return { item };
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
  throw new Problem('rate_limited', `Too many ${limit.what}. Try again in ${wait}.`, {
    quota,
    retryAt: quota.resetsAt,
  });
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
