import { MINUTE } from '../time/units.ts';

export interface Limit {
  attempts: number;
  /** A sliding window: each attempt stops counting this long after it was made. */
  within: number;
  /** Completes "Too many …". */
  what: string;
}

export const limits = {
  signIn: { attempts: 5, within: 15 * MINUTE, what: 'failed sign-ins from this address' },
} as const satisfies Record<string, Limit>;

export type LimitName = keyof typeof limits;
