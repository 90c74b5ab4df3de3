import { randomId } from '../crypto/tokens.ts';
import type { Context } from '../runtime/context.ts';
import { MINUTE } from '../time/units.ts';
import {
  appendLink,
  filedUnder,
  isAuthentic,
  linkAfter,
  loadChainKey,
  placeOf,
  readLinks,
} from './chain.ts';
import { ORIGIN, type Position } from './checkpoints.ts';
import type { AuditEntry } from './entry.ts';
import { oldestWaiting, openWaiting, removeFromInbox } from './inbox.ts';

const BATCH = 50;

/** How often the chain is extended. Until then, removing a waiting entry leaves no trace. */
export const CHAINING_INTERVAL = 5 * MINUTE;

/** Before someone reads the log: as much as fits well within a request. */
export function catchUpChain(context: Context): Promise<void> {
  return extendChain(context, 10);
}

/**
 * Moves waiting entries into the chain, and the checkpoint after them. Any number of callers may
 * run at once, and any may crash: each place is one conditional write, and an entry leaves the
 * inbox only once it has a place.
 */
export async function extendChain(context: Context, maxBatches = 100): Promise<void> {
  const { checkpoints } = context.host;
  const key = await loadChainKey(context);
  const checkpoint = (await checkpoints.read('head')) ?? ORIGIN;

  let head = checkpoint;
  for (let batches = 0, more = true; more && batches < maxBatches; batches++) {
    ({ head, more } = await appendBatch(context, key, head));
  }
  // A slower caller must not move the checkpoint back behind a faster one's.
  if (
    head.sequence > checkpoint.sequence &&
    head.sequence > ((await checkpoints.read('head'))?.sequence ?? 0)
  ) {
    await checkpoints.write('head', { sequence: head.sequence, hash: head.hash });
  }
}

async function appendBatch(
  context: Context,
  key: string,
  known: Position,
): Promise<{ head: Position; more: boolean }> {
  const { db } = context;
  // The end is read before the inbox. If anyone appends in between, our first write then fails.
  const { items: tail } = await readLinks(db, { limit: BATCH, backwards: true });
  const ours = tail.filter((link) => filedUnder(link) === link.sequence && isAuthentic(key, link));
  // Going on from the checkpoint, where the table ends short of it, keeps a cut-off tail visible.
  const [last = ORIGIN] = ours;
  let head: Position = last.sequence > known.sequence ? last : known;
  // Something that is not ours may occupy the next places. It stays there, for verification to name.
  const taken = new Set(tail.filter((link) => !ours.includes(link)).map(({ sk }) => sk));

  const waiting = await oldestWaiting(db, BATCH);
  const chained = waiting.filter(({ pk, sk }) =>
    ours.some(({ from }) => from.pk === pk && from.sk === sk),
  );
  if (chained.length > 0) {
    await removeFromInbox(db, chained);
    return { head, more: true };
  }

  let placed = 0;
  for (const item of waiting) {
    while (taken.has(placeOf(head.sequence + 1))) head = { ...head, sequence: head.sequence + 1 };
    const entry = (await openWaiting(context, item)) ?? rejection(context);
    const link = linkAfter(key, head, entry, item);
    if (!(await appendLink(db, link))) break;
    head = link;
    placed++;
  }
  await removeFromInbox(db, waiting.slice(0, placed));
  return { head, more: placed < waiting.length || placed === BATCH };
}

/** Takes the place of something that was put into the inbox without the key. */
function rejection({ now }: Context): AuditEntry {
  return { id: randomId(), at: now, event: 'audit_entry_rejected', details: {} };
}
