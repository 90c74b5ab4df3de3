import { HOUR, MINUTE } from '../time/units.ts';

export interface Limit {
  attempts: number;
  /** A sliding window: each attempt stops counting this long after it was made. */
  within: number;
  /** Completes "Too many …". */
  what: string;
}

export const limits = {
  signIn: { attempts: 5, within: 15 * MINUTE, what: 'failed sign-ins from this address' },
  setup: { attempts: 3, within: HOUR, what: 'wrong set-up links from this address' },
  emailTo: { attempts: 3, within: HOUR, what: 'emails of this kind to that recipient' },
  emailByStranger: { attempts: 10, within: HOUR, what: 'emails asked for from this address' },
  emailByUser: { attempts: 50, within: HOUR, what: 'emails sent from this address' },
} as const satisfies Record<string, Limit>;

export type LimitName = keyof typeof limits;
