import {
  keyStretching,
  MAX_STRETCHING,
  MIN_STRETCHING,
  type Stretching,
} from '../../../shared/passwords/stretching.ts';
import { PosternError } from '../postern-error.ts';

const COSTS = ['memory', 'iterations', 'parallelism'] as const;

/** Too little would make the password cheap to guess, and too much would hang the device. */
export function acceptStretching(asked: Stretching): ReturnType<typeof keyStretching> {
  const isInRange = (cost: keyof Stretching) =>
    Number.isInteger(asked[cost]) &&
    asked[cost] >= MIN_STRETCHING[cost] &&
    asked[cost] <= MAX_STRETCHING[cost];
  if (COSTS.every(isInRange)) return keyStretching(asked);

  const detail =
    'The server asked for password stretching outside the safe range, so this went no further. Tell the owner of this site.';
  throw new PosternError({ code: 'stretching_refused', detail });
}
