import { pbkdf2, randomInt } from 'node:crypto';
import { promisify } from 'node:util';
import type { Account } from '../accounts/account.ts';
import { reviseAccount } from '../accounts/store.ts';
import { recordEvent } from '../audit/record-event.ts';
import { randomId, sameSecret } from '../crypto/tokens.ts';
import { dispatchNotices, withNotice } from '../email/notices.ts';
import { Problem } from '../errors/problem.ts';
import type { Context } from '../runtime/context.ts';
import { type RecoveryCodes, recoveryCodesLeft, withFactors } from './factors.ts';
import { wrongCode } from './refusals.ts';

const COUNT = 10;
const ITERATIONS = 100_000;

/** Base32 without 0, 1, I and O. Ten of them make 50 bits. */
const ALPHABET = 'ABCDEFGHJKLMNPQRSTUVWXYZ23456789';

export async function makeRecoveryCodes(): Promise<{ shown: string[]; stored: RecoveryCodes }> {
  const pick = () => ALPHABET[randomInt(ALPHABET.length)];
  const codes = Array.from({ length: COUNT }, () => Array.from({ length: 10 }, pick).join(''));
  const recipe = { salt: randomId(), iterations: ITERATIONS };
  const hashes = await Promise.all(codes.map((code) => hashCode(code, recipe)));
  return {
    shown: codes.map((code) => `${code.slice(0, 4)}-${code.slice(4)}`),
    stored: { ...recipe, codes: hashes.map((hash) => ({ hash })) },
  };
}

export async function useRecoveryCode(
  context: Context,
  account: Account,
  code: string,
): Promise<Account> {
  const { recovery } = account.factors;
  if (!recovery) throw wrongCode();
  const hash = await hashCode(code, recovery);

  const changed = await reviseAccount(context.db, account, (current) => {
    const stored = current.factors.recovery;
    const match = stored?.codes.find((candidate) => sameSecret(hash, candidate.hash));
    if (!stored || !match) throw wrongCode();
    if (match.usedAt) throw new Problem('code_used', 'That recovery code was used. Try another.');

    const codes = stored.codes.map((one) =>
      one === match ? { ...one, usedAt: context.now } : one,
    );
    const spent = withFactors(current, { recovery: { ...stored, codes } });
    return withNotice(spent, context.now, 'recovery_code_used');
  });
  await recordEvent(context, 'recovery_code_used', {
    user: account.id,
    left: recoveryCodesLeft(changed),
  });
  await dispatchNotices(context, changed);
  return changed;
}

async function hashCode(
  code: string,
  { salt, iterations }: Omit<RecoveryCodes, 'codes'>,
): Promise<string> {
  return (await promisify(pbkdf2)(code, salt, iterations, 32, 'sha256')).toString('base64url');
}
