/**
 * The tables, declared once for CDK and for the local database. Each has the string keys `pk` and
 * `sk` and no index: an index is eventually consistent, so nothing here could rely on one.
 */
export const tables = {
  /** Accounts and settings. */
  accounts: { durable: true, expiring: true },
  /** Sessions, and household tokens that were signed out. */
  sessions: { durable: false, expiring: true },
  /** Attempt counters and used one-time proofs. */
  limits: { durable: false, expiring: true },
  audit: { durable: true, expiring: true },
  /** Requests and the library. */
  media: { durable: true, expiring: false },
} as const;

export type TableName = keyof typeof tables;

export const tableNames = Object.keys(tables) as TableName[];

/** Epoch seconds. DynamoDB deletes up to days late, so code checks every expiry itself. */
export const TTL_ATTRIBUTE = 'purgeAt';

export function mapTables<T>(valueFor: (table: TableName) => T): Record<TableName, T> {
  const entries = tableNames.map((table) => [table, valueFor(table)]);
  return Object.fromEntries(entries) as Record<TableName, T>;
}
