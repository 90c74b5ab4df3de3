import * as z from 'zod/mini';
import { OPERATOR } from '../accounts/issuer.ts';
import { findAccountByName } from '../accounts/name-claims.ts';
import { findAccount } from '../accounts/store.ts';
import { guestId } from '../household/check-token.ts';
import { canonicalAddress, inRange, parseRange } from '../network/addresses.ts';
import type { AuditFilter, ShownEntry } from '../routes/audit.ts';
import type { Context } from '../runtime/context.ts';
import type { Database } from '../storage/database.ts';
import { toIso } from '../time/units.ts';
import { filedUnder, placeOf, readLinks, type StoredLink } from './chain.ts';
import type { AuditEntry } from './entry.ts';

const DEFAULT_PAGE_SIZE = 50;
const ENTRIES_PER_SEARCH = 2000;

type Placed = AuditEntry & { sequence?: number };

/** Newest first. A search looks at a bounded stretch of the log, and gives a cursor to go on from. */
export async function searchLog(
  { db, host }: Context,
  { cursor, limit = DEFAULT_PAGE_SIZE, ...filter }: AuditFilter,
): Promise<{ entries: ShownEntry[]; cursor: number | undefined }> {
  const isFiltered = Object.values(filter).some((value) => value !== undefined);
  const [start, matches, page] = await Promise.all([
    host.checkpoints.read('start'),
    matcherFor(db, filter),
    readLinks(db, {
      after: cursor === undefined ? undefined : placeOf(cursor),
      limit: isFiltered ? Math.max(ENTRIES_PER_SEARCH, limit + 1) : limit + 1,
      backwards: true,
    }),
  ]);

  // Verification begins after `start`, so whatever stands before it is not to be believed.
  const read = page.items
    .flatMap(readEntry)
    .filter(({ sequence = 0 }) => sequence > (start?.sequence ?? 0));
  const found = read.filter(matches);
  const shown = found.slice(0, limit);
  const goOnAfter = found.length > limit ? shown.at(-1) : page.goOnAfter ? read.at(-1) : undefined;
  return { entries: await withNames(db, shown), cursor: goOnAfter?.sequence };
}

/** Names are looked up now and never stored, so a deleted account leaves only its id. */
export function withNames(db: Database, entries: Placed[]): Promise<ShownEntry[]> {
  async function nameOf(id: string | undefined): Promise<string | undefined> {
    if (id === OPERATOR.id) return 'Command line';
    if (id?.startsWith(guestId(''))) return `${id.slice(guestId('').length)} (household)`;
    return id && (await findAccount(db, id))?.username;
  }
  return Promise.all(
    entries.map(async (entry) => {
      const [userName, actorName] = await Promise.all([nameOf(entry.user), nameOf(entry.actor)]);
      return { ...entry, at: toIso(entry.at), userName, actorName };
    }),
  );
}

async function matcherFor(
  db: Database,
  { event, user, address, from, until }: AuditFilter,
): Promise<(entry: AuditEntry) => boolean> {
  const ids = user ? [user, guestId(user), (await findAccountByName(db, user))?.id] : [];
  const isOneOf = (id: string | undefined) => id !== undefined && ids.includes(id);
  const range = address ? parseRange(address) : undefined;
  return (entry) =>
    (!event || entry.event === event) &&
    (!user || isOneOf(entry.user) || isOneOf(entry.actor)) &&
    (!range || (entry.address !== undefined && inRange(entry.address, range))) &&
    (!from || entry.at >= Date.parse(from)) &&
    (!until || entry.at < Date.parse(until));
}

const entryShape = z.object({
  id: z.string(),
  at: z.int().check(z.minimum(0), z.maximum(8.64e15)),
  event: z.string(),
  user: z.optional(z.string().check(z.maxLength(1000))),
  actor: z.optional(z.string().check(z.maxLength(1000))),
  address: z.optional(z.string().check(z.refine((text) => canonicalAddress(text) === text))),
  details: z.record(z.string(), z.union([z.string(), z.number(), z.boolean()])),
});

/** A damaged entry is verification's to report. It must not keep the rest from being read. */
function readEntry(link: StoredLink): Placed[] {
  const sequence = filedUnder(link);
  if (sequence === undefined) return [];
  try {
    return [{ ...z.parse(entryShape, JSON.parse(link.body)), sequence }];
  } catch {
    return [{ id: link.sk, sequence, at: 0, event: 'unreadable', details: {} }];
  }
}
