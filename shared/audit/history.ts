import type { Context } from '../runtime/context.ts';
import { purgeAfter } from '../storage/items.ts';
import { DAY } from '../time/units.ts';
import { type AuditEntry, timeOrder } from './entry.ts';

const PAGE_SIZE = 25;

/** A copy of each entry under the user it concerns, for them to read. The chain is the evidence. */
export async function addToHistory(context: Context, entry: AuditEntry): Promise<void> {
  // A guest's id is a name that they typed, and they have no page to read it on.
  if (!entry.user || !/^[0-9a-f]{32}$/.test(entry.user)) return;
  const expiry = purgeAfter(entry.at + (await retention(context)));
  await context.db.put(
    'audit',
    { pk: partitionOf(entry.user), sk: timeOrder(entry) },
    { entry, ...expiry },
  );
}

/** Newest first. */
export async function historyOf(
  context: Context,
  accountId: string,
  cursor: string | undefined,
): Promise<{ entries: AuditEntry[]; cursor: string | undefined }> {
  const range = { after: cursor?.replace('-', '#'), limit: PAGE_SIZE + 1, backwards: true };
  const { items } = await context.db.queryPage<{ entry: AuditEntry }>(
    'audit',
    partitionOf(accountId),
    range,
  );
  const keptSince = context.now - (await retention(context));
  const kept = items.filter(({ entry }) => entry.at >= keptSince);
  const shown = kept.slice(0, PAGE_SIZE);
  return {
    entries: shown.map(({ entry }) => entry),
    cursor: kept.length > PAGE_SIZE ? shown.at(-1)?.sk.replace('#', '-') : undefined,
  };
}

export async function retention(context: Context): Promise<number> {
  return (await context.settings()).get('audit.retentionDays') * DAY;
}

function partitionOf(accountId: string): string {
  return `history#${accountId}`;
}
