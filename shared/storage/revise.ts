import { setTimeout as pause } from 'node:timers/promises';
import type { Database } from './database.ts';
import { databaseUnavailable, type Key } from './items.ts';
import type { TableName } from './tables.ts';

/** Every lost race means that another writer got through, so this is only reached under a flood. */
const MAX_RACES = 40;

/** Two revisions that pin each other's items could otherwise restart each other in step. */
const MAX_JITTER_MS_PER_RACE = 5;

/** An item, or its absence, as this request has already read it. */
export interface Known<T> {
  item: (T & { revision?: string }) | undefined;
}

/**
 * Changes one item atomically: read it, let `change` decide, and write only if nobody else has
 * written since. After a lost race `change` runs again on the winner's item, so a rule can be a
 * plain function and still hold under any concurrency.
 *
 * `change` refuses by throwing, and skips the write by returning what it was given.
 */
export async function revise<T extends object, Result extends T | undefined = T>(
  db: Database,
  table: TableName,
  key: Key,
  change: (current: T | undefined) => Result | Promise<Result>,
  known?: Known<T>,
): Promise<Result> {
  for (let races = 0; races < MAX_RACES; races++) {
    if (races > 1) await pause(Math.random() * races * MAX_JITTER_MS_PER_RACE);
    const current = races === 0 && known ? known.item : await db.get<T>(table, key);
    const next = await change(current);
    if (next === undefined || next === current) return next;
    if (await db.replace(table, key, next, current?.revision)) return next;
  }
  throw databaseUnavailable(new Error(`Too many writers on one item of the ${table} table`));
}
