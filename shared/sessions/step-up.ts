import { Problem } from '../errors/problem.ts';
import type { Context } from '../runtime/context.ts';
import { MINUTE } from '../time/units.ts';
import type { Caller } from './caller.ts';

const RECENT = 10 * MINUTE;

/** Keeps a session that was stolen, or left open, from weakening or taking over an account. */
export function requireRecentSignIn({ now }: Context, caller: Caller | undefined): void {
  if (caller?.kind === 'account' && now < caller.session.signedInAt + RECENT) return;
  throw new Problem('recent_sign_in_required', 'Sign in again to do this.');
}
