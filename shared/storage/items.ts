import { Problem } from '../errors/problem.ts';
import { SECOND } from '../time/units.ts';
import { TTL_ATTRIBUTE } from './tables.ts';

/** Stamped on every item as `v`. Raising it takes a migration. */
export const FORMAT_VERSION = 1;

export interface Key {
  pk: string;
  sk: string;
}

/** An item as it is read back. `revision` is random and changes with every whole-item write. */
export type Stored<T> = T & Key & { v: number; revision: string };

export interface Expiring {
  [TTL_ATTRIBUTE]: number;
}

/** Lets DynamoDB tidy an item away once it no longer matters. */
export function purgeAfter(instant: number): Expiring {
  return { [TTL_ATTRIBUTE]: Math.ceil(instant / SECOND) };
}

/** Guessing at a newer release's item could skip a check that it added. */
export function asStored<T>(item: Record<string, unknown>): Stored<T> {
  if (typeof item.v === 'number' && item.v > FORMAT_VERSION) {
    throw new Problem(
      'database_unavailable',
      'The data was written by a newer release of Postern. Upgrade this one.',
    );
  }
  return item as Stored<T>;
}

export function databaseUnavailable(cause: unknown): Problem {
  if (cause instanceof Problem) return cause;
  return new Problem('database_unavailable', 'The database did not answer. Try again shortly.', {
    cause,
  });
}
