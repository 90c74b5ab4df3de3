import { recordEvent } from '../audit/record-event.ts';
import { Problem } from '../errors/problem.ts';
import { guestId } from '../household/check-token.ts';
import type { RequestContext } from '../runtime/context.ts';
import { type Attempt, noteFailure } from '../throttle/attempt.ts';
import { issueHouseholdToken } from './issue-household-token.ts';

/** Who is at the door, and what they proved. */
export interface Arrival {
  method: 'household';
  name: string;
}

export interface Admission {
  token: string;
}

/**
 * The one door. Every way of signing in ends here, and lint keeps the code that opens a session
 * from being imported anywhere else.
 */
export async function admit(context: RequestContext, arrival: Arrival): Promise<Admission> {
  const token = await issueHouseholdToken(context, arrival.name);
  await recordEvent(context, 'login_success', {
    method: arrival.method,
    user: guestId(arrival.name),
  });
  return { token };
}

/** Records a wrong guess and returns the refusal to throw. */
export async function turnAway(
  context: RequestContext,
  { method, attempt }: { method: Arrival['method']; attempt: Attempt },
): Promise<Problem> {
  await recordEvent(context, 'login_failed', { method });
  await noteFailure(context, attempt);
  return new Problem('invalid_credentials', 'That password is not right.', {
    quota: attempt.quota,
  });
}
