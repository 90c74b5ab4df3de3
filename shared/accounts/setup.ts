import { recordEvent } from '../audit/record-event.ts';
import { sameSecret } from '../crypto/tokens.ts';
import { Problem } from '../errors/problem.ts';
import type { Context, RequestContext } from '../runtime/context.ts';
import type { Database } from '../storage/database.ts';
import { addressQuota, beginAttempt, handBack, noteFailure } from '../throttle/attempt.ts';
import type { Account } from './account.ts';
import { createAccount, type Newcomer } from './create-account.ts';
import { FIRST_ADMIN_ID, findSlot } from './store.ts';

export async function isSetupOpen(db: Database): Promise<boolean> {
  return (await findSlot(db, FIRST_ADMIN_ID)) === undefined;
}

/** Derived from the root secret, so it is stored nowhere and can be printed again. */
export async function setupToken({ host, keyring }: Context): Promise<string> {
  return host.setupToken ?? keyring.mac('setup', 'first admin');
}

export async function setUpFirstAdmin(
  context: RequestContext,
  token: string,
  newcomer: Newcomer,
): Promise<Account> {
  if (!(await isSetupOpen(context.db))) throw setupDone();

  const attempt = await beginAttempt(context, 'setup');
  if (!sameSecret(token, await setupToken(context))) {
    await recordEvent(context, 'setup_failed');
    await noteFailure(context, attempt);
    throw new Problem(
      'invalid_token',
      'That set-up link is not right. "postern init" prints it again.',
      { quota: addressQuota(attempt) },
    );
  }
  await handBack(context, attempt);

  return createAccount(context, FIRST_ADMIN_ID, newcomer, (slot) => {
    if (slot) throw setupDone();
    return { role: 'admin' };
  });
}

function setupDone(): Problem {
  return new Problem('setup_done', 'The first admin already exists. Sign in instead.');
}
