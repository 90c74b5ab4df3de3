import { DAY, HOUR, MINUTE, SECOND } from '../time/units.ts';

/** A count is forgotten after this long without a failure. */
export const QUIET_PERIOD = DAY;

const CAPTCHA_AFTER = 4;
const SHORT_LOCK_AT = 7;
const LONG_LOCK_AT = 10;

export interface Penalty {
  /** How long until the next try. */
  wait: number;
  /** A lock is a 403; a mere delay is a 429. */
  locks: boolean;
}

/** What happens at the nth wrong password in a row. */
export function penaltyFor(failures: number): Penalty {
  if (failures >= LONG_LOCK_AT) return { wait: HOUR, locks: true };
  if (failures >= SHORT_LOCK_AT) return { wait: 15 * MINUTE, locks: true };
  return { wait: 2 ** (failures - 1) * SECOND, locks: false };
}

export function needsCaptcha(failures: number): boolean {
  return failures >= CAPTCHA_AFTER;
}
