import { SETTINGS_PARTITION } from '../../shared/settings/store.ts';
import type { TableName } from '../../shared/storage/tables.ts';
import type { FunctionName } from '../build/layout.ts';

/** The calls that `shared/storage/database.ts` makes. It reads single items in batches too. */
export type TableAction = 'BatchGetItem' | 'Query' | 'PutItem' | 'UpdateItem' | 'DeleteItem';

/** The partition keys that a call may name, where `*` stands for any text; or the whole table. */
export type Partitions = string[] | 'all';

export type SecretName = 'root' | 'edge';

export interface Permissions {
  tables: Partial<Record<TableName, Partial<Record<TableAction, Partitions>>>>;
  secrets: SecretName[];
  /** The files of the public site that it may write. */
  siteFiles?: string;
}

const SETTINGS = [SETTINGS_PARTITION];
const REQUESTS = 'request#*';
const LIBRARY = 'library#*';
const PLEX_SHOWS = 'plex-show';

/**
 * A token is checked in one batch that spans two tables. Naming the other table's partitions as
 * well, of which the accounts table has none, lets that batch pass whether IAM holds each table's
 * own keys against this list or those of the whole call.
 */
const SETTINGS_WITH_TOKEN_CHECK = [SETTINGS_PARTITION, 'revoked#*'];

/**
 * All that each function may do, besides writing to its own log group. test/infra/bundles.test.ts
 * fails for a call that is missing here, and for a permission here that nothing uses.
 */
export const permissions: Record<FunctionName, Permissions> = {
  auth: {
    tables: {
      accounts: { BatchGetItem: SETTINGS_WITH_TOKEN_CHECK },
      sessions: { BatchGetItem: 'all', PutItem: 'all' },
      limits: { BatchGetItem: 'all', PutItem: 'all' },
    },
    secrets: ['root', 'edge'],
  },
  account: { tables: {}, secrets: ['root', 'edge'] },
  admin: { tables: {}, secrets: ['root', 'edge'] },
  requests: {
    tables: {
      accounts: { BatchGetItem: SETTINGS_WITH_TOKEN_CHECK },
      sessions: { BatchGetItem: 'all' },
      media: {
        BatchGetItem: [REQUESTS],
        Query: [REQUESTS, LIBRARY],
        PutItem: [REQUESTS],
        DeleteItem: [REQUESTS],
      },
    },
    secrets: ['root', 'edge'],
  },
  // The tokens in URLs are checked against digests, so these two need no root secret.
  feeds: {
    tables: {
      accounts: { BatchGetItem: SETTINGS },
      media: { Query: [REQUESTS] },
    },
    secrets: ['edge'],
  },
  webhooks: {
    tables: {
      accounts: { BatchGetItem: SETTINGS },
      media: {
        BatchGetItem: [PLEX_SHOWS],
        Query: [REQUESTS, LIBRARY],
        PutItem: [PLEX_SHOWS],
        UpdateItem: [REQUESTS, LIBRARY],
        DeleteItem: [LIBRARY],
      },
    },
    secrets: ['edge'],
  },
  jobs: {
    tables: {
      accounts: { BatchGetItem: SETTINGS },
    },
    secrets: ['root'],
    siteFiles: 'trending-*.json',
  },
};
