import type * as z from 'zod/mini';
import type { Admission } from '../door/door.ts';
import type { signInAnswer } from '../routes/account-fields.ts';
import type { Context } from '../runtime/context.ts';
import { lifetimeOf } from '../sessions/lifetimes.ts';
import { DAY } from '../time/units.ts';
import { setCookie } from './cookies.ts';
import type { Reply } from './handler.ts';

/** The longest that browsers allow. */
const KNOWN_BROWSER_LIFETIME = 400 * DAY;

/** Hands the session over: in a cookie that scripts cannot read, or in the body. Never in both. */
export async function answerSignIn(
  context: Context,
  reply: Reply,
  { user, token, transport, remember, browserToken }: Admission,
): Promise<z.output<typeof signInAnswer>> {
  if (transport === 'bearer') return { status: 'authenticated', user, token };

  const { host } = context;
  const lifetime = remember ? lifetimeOf(await context.settings(), true) : undefined;
  reply.cookies.push(setCookie(host, 'session', token, lifetime));
  if (browserToken) {
    reply.cookies.push(setCookie(host, 'browser', browserToken, KNOWN_BROWSER_LIFETIME));
  }
  return { status: 'authenticated', user };
}
