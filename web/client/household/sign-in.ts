import type { Call } from '../endpoints.ts';
import { hasCode } from '../postern-error.ts';
import { createProver } from './proof.ts';

/** What a person types to sign in to the household. */
export interface HouseholdCredentials {
  /** Shown beside their requests. */
  name: string;
  /** Never sent: only a proof of it leaves the browser. */
  password: string;
}

/** Each further person who signs in during the same second needs one more. */
const MAX_PROOFS = 20;

/** Proves the household password, and resolves to the token. */
export async function fetchHouseholdToken(
  call: Call,
  origin: string,
  { name, password }: HouseholdCredentials,
): Promise<string> {
  const { iterations, serverTime } = await call('GET /api/auth/params');
  const prove = await createProver(password, origin, iterations);

  // Counting from the server's time makes this device's clock irrelevant.
  let timestamp = serverTime;
  for (let proofs = 1; ; proofs++) {
    try {
      const body = { origin, timestamp, hash: await prove(timestamp), name };
      return (await call('POST /api/auth/verify', { body })).token;
    } catch (error) {
      const next = nextTimestamp(error, timestamp);
      if (next === undefined || proofs === MAX_PROOFS) throw error;
      timestamp = next;
    }
  }
}

/** Neither refusal counts as a guess, so trying again costs the person nothing. */
function nextTimestamp(error: unknown, refused: number): number | undefined {
  if (hasCode(error, 'proof_used')) return refused + 1;
  // A phone that went to sleep in the middle of signing in wakes with an old time.
  if (hasCode(error, 'clock_skew') && typeof error.problem.serverTime === 'number') {
    return error.problem.serverTime;
  }
  return undefined;
}
