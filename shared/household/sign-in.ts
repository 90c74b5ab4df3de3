import { admit, turnAway } from '../door/door.ts';
import { Problem } from '../errors/problem.ts';
import type { RequestContext } from '../runtime/context.ts';
import { isAllowedOrigin } from '../runtime/host.ts';
import { beginAttempt, handBack } from '../throttle/attempt.ts';
import { useOnce } from '../throttle/use-once.ts';
import { SECOND, toSeconds } from '../time/units.ts';
import { type Proof, provesPassword } from './proof.ts';
import { MAX_CLOCK_SKEW_SECONDS } from './protocol.ts';
import { householdOff, householdSecret } from './status.ts';

/** Checks a proof of the household password and returns a token. */
export async function signInToHousehold(
  context: RequestContext,
  proof: Proof,
  name: string,
): Promise<string> {
  // The origin salts the proof. A caller who could choose it could relay one from a look-alike site.
  if (!isAllowedOrigin(context.host, proof.origin)) {
    throw new Problem(
      'proof_origin_refused',
      `This address is not one that Postern serves. Sign in at ${context.host.origin}, or ask the owner to allow this one.`,
    );
  }

  const serverTime = toSeconds(context.now);
  if (Math.abs(proof.timestamp - serverTime) > MAX_CLOCK_SKEW_SECONDS) {
    throw new Problem(
      'clock_skew',
      `The timestamp is more than ${MAX_CLOCK_SKEW_SECONDS} seconds off. Make a new proof with serverTime, in whole seconds.`,
      { extra: { serverTime } },
    );
  }

  const password = await householdSecret(await context.settings(), 'password');
  if (password === undefined) throw householdOff();

  const attempt = await beginAttempt(context, 'signIn');
  if (!(await provesPassword(proof, password))) {
    throw await turnAway(context, { method: 'household', attempt });
  }
  await handBack(context, attempt);

  // The name is not part of the proof, so a replay could otherwise sign in as anyone.
  const acceptedUntil = (proof.timestamp + MAX_CLOCK_SKEW_SECONDS + 1) * SECOND;
  if (!(await useOnce(context, `household:${proof.hash}`, acceptedUntil))) {
    throw new Problem('proof_used', 'That proof was used. Make a new one with the next second.');
  }

  return (await admit(context, { method: 'household', name })).token;
}
