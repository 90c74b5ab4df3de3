import { sha256 } from '../crypto/tokens.ts';
import { Problem } from '../errors/problem.ts';
import type { Context } from '../runtime/context.ts';
import type { Database } from '../storage/database.ts';
import type { Key } from '../storage/items.ts';
import { revise } from '../storage/revise.ts';
import { fold } from '../text/lines.ts';
import { MINUTE } from '../time/units.ts';
import { type Account, holdsName } from './account.ts';
import { findAccount, pin } from './store.ts';

/**
 * Points from a username or an email address to an account. It counts only while that account
 * holds the name, so one that a crash left behind blocks nobody.
 */
interface Claim {
  accountId: string;
  claimedAt: number;
}

/** An account that is being made is left alone for longer than any request can run. */
const TIME_TO_FINISH = MINUTE;

/** The id that a name points to. Whether that account still holds the name is for it to say. */
export async function claimedId(db: Database, name: string): Promise<string | undefined> {
  return (await db.get<Claim>('accounts', keyOf(name)))?.accountId;
}

/**
 * A steady id for a name that nobody has, so that it can be treated like a real one. It is keyed
 * because it is logged, and people do type their password as their name.
 */
export async function standInId({ keyring }: Context, name: string): Promise<string> {
  return sha256(await keyring.mac('stand-ins', fold(name))).slice(0, 32);
}

export async function findAccountByName(db: Database, name: string): Promise<Account | undefined> {
  const id = await claimedId(db, name);
  const account = id ? await findAccount(db, id) : undefined;
  return holdsName(account, name) ? account : undefined;
}

/**
 * Call this inside the revision that gives the account the name. A rival who takes the claim over
 * pins the account first, so that revision then starts again and finds the name taken.
 */
export async function claimName(
  { db, now }: Context,
  name: string,
  accountId: string,
): Promise<void> {
  await revise<Claim>(db, 'accounts', keyOf(name), async (claim) => {
    if (claim && claim.accountId !== accountId) {
      const isFree = await pin(db, claim.accountId, (holder) => {
        const isBeingMade = holder === undefined || holder.state === 'invited';
        return isBeingMade ? now >= claim.claimedAt + TIME_TO_FINISH : !holdsName(holder, name);
      });
      if (!isFree) throw nameTaken(name);
    }
    return { accountId, claimedAt: now };
  });
}

/** Tidies up after an account has given a name up. It spares a claim made since `before`. */
export async function releaseName(
  db: Database,
  name: string,
  accountId: string,
  before: number,
): Promise<void> {
  await db.remove('accounts', keyOf(name), {
    condition: 'accountId = :accountId AND claimedAt <= :before',
    values: { ':accountId': accountId, ':before': before },
  });
}

export function nameTaken(name: string): Problem {
  return name.includes('@')
    ? new Problem('email_taken', 'Another account already has that email address.')
    : new Problem('username_taken', 'That username is taken. Choose another.');
}

function keyOf(name: string): Key {
  return { pk: `name#${sha256(fold(name))}`, sk: 'name' };
}
