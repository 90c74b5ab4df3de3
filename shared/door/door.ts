import { type Account, toUser } from '../accounts/account.ts';
import { reviseAccount } from '../accounts/store.ts';
import { recordEvent } from '../audit/record-event.ts';
import { randomToken } from '../crypto/tokens.ts';
import { dispatchNotices } from '../email/notices.ts';
import { Problem } from '../errors/problem.ts';
import { guestId } from '../household/check-token.ts';
import type { RequestContext } from '../runtime/context.ts';
import type { AccountCaller, Transport, User } from '../sessions/caller.ts';
import { type Attempt, noteFailure } from '../throttle/attempt.ts';
import { withKnownBrowser } from '../throttle/known-browsers.ts';
import { penaltyFor } from '../throttle/wrong-passwords.ts';
import { SECOND, toIso } from '../time/units.ts';
import { issueHouseholdToken } from './issue-household-token.ts';
import { openSession, presentedSession } from './open-session.ts';

export interface SessionChoices {
  remember?: boolean | undefined;
  transport?: Transport | undefined;
}

type AccountArrival =
  | {
      method: 'password' | 'setup' | 'invitation' | 'reset';
      account: Account;
      choices: SessionChoices;
    }
  | { method: 'password-change'; account: Account; continues: AccountCaller };

/** Who is at the door, and what they proved. */
export type Arrival = AccountArrival | { method: 'household'; name: string };

export interface Admission {
  user: User;
  token: string;
  transport: Transport;
  remember: boolean;
  /** Marks this browser as one that the account knows. */
  browserToken?: string | undefined;
}

/**
 * The one door. Every way of signing in ends here, and lint keeps the code that opens a session
 * from being imported anywhere else.
 */
export async function admit(context: RequestContext, arrival: Arrival): Promise<Admission> {
  const { method } = arrival;
  if (method !== 'household' && arrival.account.disabled) {
    await recordEvent(context, 'login_failed', {
      method,
      user: arrival.account.id,
      disabled: true,
    });
    throw new Problem('account_disabled', 'This account is disabled. Ask an admin to enable it.');
  }

  const admission =
    method === 'household'
      ? await admitGuest(context, arrival.name)
      : await admitAccount(context, arrival);
  await recordEvent(context, 'login_success', { method, user: admission.user.id });
  return admission;
}

/** Records a wrong guess and returns the refusal to throw. It never says which part was wrong. */
export async function turnAway(
  context: RequestContext,
  { method, attempt }: { method: 'household' | 'password'; attempt: Attempt },
): Promise<Problem> {
  const { account, quota } = attempt;
  await recordEvent(context, 'login_failed', { method, user: account?.accountId });
  await noteFailure(context, attempt);
  if (!account) return new Problem('invalid_credentials', 'That password is not right.', { quota });

  const { wait, locks } = penaltyFor(account.failures);
  const retryAt = account.at + wait;
  return new Problem('invalid_credentials', 'That name and password do not match.', {
    quota,
    extra: {
      // The whole penalty and not what is left of it, so that the answer does not time the work.
      retryAfter: wait / SECOND,
      ...(locks && { lockedUntil: toIso(retryAt) }),
    },
  });
}

async function admitGuest(context: RequestContext, name: string): Promise<Admission> {
  const token = await issueHouseholdToken(context, name);
  const user: User = { id: guestId(name), name, role: 'guest' };
  return { user, token, transport: 'bearer', remember: true };
}

async function admitAccount(context: RequestContext, arrival: AccountArrival): Promise<Admission> {
  const { db, now, visitor } = context;
  const { account } = arrival;
  const { transport, ...terms } = await sessionTerms(context, arrival);
  const browserToken = transport === 'cookie' ? (visitor.browserToken ?? randomToken()) : undefined;

  const [token] = await Promise.all([
    openSession(context, account, terms),
    reviseAccount(db, account, (current) => {
      const seen = { ...current, lastSignInAt: now };
      return browserToken ? withKnownBrowser(seen, browserToken) : seen;
    }),
  ]);
  await dispatchNotices(context, account);
  return { user: toUser(account), token, transport, remember: terms.remember, browserToken };
}

async function sessionTerms(context: RequestContext, arrival: AccountArrival) {
  if (arrival.method === 'password-change') {
    // It carries on the old session, and so does not count as a recent sign-in.
    const { session, transport } = arrival.continues;
    return {
      transport,
      remember: session.remember,
      signedInAt: session.signedInAt,
      replaces: session,
    };
  }
  const { transport = 'cookie', remember } = arrival.choices;
  const replaces = await presentedSession(context, arrival.account, transport);
  return {
    transport,
    remember: remember || !!replaces?.remember,
    signedInAt: context.now,
    replaces,
  };
}
