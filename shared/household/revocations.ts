import { sha256 } from '../crypto/tokens.ts';
import type { Database } from '../storage/database.ts';
import { type Key, purgeAfter } from '../storage/items.ts';

export async function revokeToken(db: Database, token: string, expiresAt: number): Promise<void> {
  await db.put('sessions', keyOf(token), purgeAfter(expiresAt));
}

export async function isRevoked(db: Database, token: string): Promise<boolean> {
  return (await db.get('sessions', keyOf(token))) !== undefined;
}

function keyOf(token: string): Key {
  return { pk: `revoked#${sha256(token)}`, sk: 'revoked' };
}
