import { sha256 } from '../crypto/tokens.ts';
import type { Context } from '../runtime/context.ts';
import { type Key, purgeAfter } from '../storage/items.ts';

/** True for exactly one caller, however many race. The value must be worthless after `until`. */
export function useOnce({ db }: Context, value: string, until: number): Promise<boolean> {
  return db.replace('limits', keyOf(value), purgeAfter(until));
}

/** Only for refusing early. It is `useOnce` that decides. */
export async function wasUsed({ db }: Context, value: string): Promise<boolean> {
  return (await db.get('limits', keyOf(value))) !== undefined;
}

function keyOf(value: string): Key {
  return { pk: `used#${sha256(value)}`, sk: 'used' };
}
