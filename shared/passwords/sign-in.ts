import type { Account, StoredPassword } from '../accounts/account.ts';
import { reviseAccount } from '../accounts/store.ts';
import { type Admission, admit, type SessionChoices } from '../door/door.ts';
import type { RequestContext } from '../runtime/context.ts';
import { handBack } from '../throttle/attempt.ts';
import type { Proven } from './check-password.ts';
import { acceptPrepared, type NewPassword, stretchOnServer } from './new-password.ts';
import { currentStretching } from './options.ts';
import { isWeaker } from './stretching.ts';

/** `again` is the same password once more, to be stored if the cost was raised since. */
export async function signInWithPassword(
  context: RequestContext,
  { account, attempt }: Proven,
  choices: SessionChoices,
  again: NewPassword | undefined,
): Promise<Admission> {
  const [admission] = await Promise.all([
    admit(context, { method: 'password', account, choices }),
    handBack(context, attempt),
  ]);

  const wanted = currentStretching(await context.settings());
  if (again && isWeaker(account.password.stretching, wanted)) {
    const stronger =
      typeof again === 'string'
        ? await stretchOnServer(context, again)
        : await acceptPrepared(context, again);
    await replaceRecord(context, account, stronger);
  }
  return admission;
}

/** Sessions stay, since the password is the same. A change made meanwhile wins. */
async function replaceRecord(
  { db }: RequestContext,
  proven: Account,
  password: StoredPassword,
): Promise<void> {
  await reviseAccount(db, proven.id, (account) =>
    account.password.identifier === proven.password.identifier ? { ...account, password } : account,
  );
}
