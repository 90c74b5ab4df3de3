import { sha256 } from '../crypto/tokens.ts';
import type { Context } from '../runtime/context.ts';
import { purgeAfter } from '../storage/items.ts';

/** True for exactly one caller, however many race. The value must be worthless after `until`. */
export function useOnce({ db }: Context, value: string, until: number): Promise<boolean> {
  return db.replace('limits', { pk: `used#${sha256(value)}`, sk: 'used' }, purgeAfter(until));
}
