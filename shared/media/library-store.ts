import type { Database } from '../storage/database.ts';
import { inGroups } from '../storage/in-groups.ts';
import { FORMAT_VERSION } from '../storage/items.ts';
import type { MediaType } from './titles.ts';

/**
 * A library is a set of TMDB ids, spread over this many items. Reading, filling or emptying one of
 * any size then takes a bounded number of calls, and adding an id twice changes nothing.
 */
const SHELVES = 64;

interface Shelf {
  ids: Set<number>;
}

export async function readLibrary(db: Database, type: MediaType): Promise<Set<number>> {
  const shelves = await db.query<Shelf>('media', partitionOf(type));
  return new Set(shelves.flatMap(({ ids }) => [...ids]).sort((a, b) => a - b));
}

export async function addToLibrary(db: Database, type: MediaType, ids: number[]): Promise<void> {
  const shelves = new Map<number, Set<number>>();
  for (const id of ids) {
    shelves.set(id % SHELVES, (shelves.get(id % SHELVES) ?? new Set<number>()).add(id));
  }
  await inGroups([...shelves], ([shelf, added]) =>
    db.update('media', { pk: partitionOf(type), sk: `${shelf}` }, 'SET v = :v ADD ids :added', {
      values: { ':v': FORMAT_VERSION, ':added': added },
    }),
  );
}

export async function emptyLibrary(db: Database, type: MediaType): Promise<void> {
  const shelves = await db.query<Shelf>('media', partitionOf(type));
  await inGroups(shelves, (shelf) => db.remove('media', shelf));
}

function partitionOf(type: MediaType): string {
  return `library#${type}`;
}
