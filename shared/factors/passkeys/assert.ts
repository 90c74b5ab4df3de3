import type { Account } from '../../accounts/account.ts';
import { reviseAccount } from '../../accounts/store.ts';
import { Problem } from '../../errors/problem.ts';
import type { Assertion } from '../../routes/factor-fields.ts';
import type { Context } from '../../runtime/context.ts';
import { useOnce } from '../../throttle/use-once.ts';
import { type Passkey, withFactors } from '../factors.ts';
import { wrongPasskey } from '../refusals.ts';
import { beginCeremony, CEREMONY_LIFETIME, findCeremony } from './ceremony.ts';
import { describeCredential } from './register.ts';
import { relyingParty } from './relying-party.ts';

/** The occasion of a passkey with no password before it. The passkey must then verify its user. */
export const ALONE = 'alone';

/** Without an account, the browser offers whichever passkeys it has for this site. */
export async function assertionOptions(
  context: Context,
  occasion: string,
  account?: Account,
): Promise<object> {
  if (account?.factors.passkeys.length === 0) {
    throw new Problem('factor_unavailable', 'This account has no passkey. Use another factor.');
  }
  const { generateAuthenticationOptions } = await import('./library.ts');
  return generateAuthenticationOptions({
    rpID: relyingParty(context.host).rpID,
    challenge: await beginCeremony(context, occasion),
    timeout: CEREMONY_LIFETIME,
    allowCredentials: account?.factors.passkeys.map(describeCredential),
    userVerification: occasion === ALONE ? 'required' : 'preferred',
  });
}

export function accountIdIn({ response }: Assertion): string {
  return Buffer.from(response.userHandle ?? '', 'base64url').toString('hex');
}

export async function usePasskey(
  context: Context,
  account: Account,
  assertion: Assertion,
  occasion: string,
): Promise<Account> {
  const ceremony = await findCeremony(context, assertion.response.clientDataJSON, occasion);
  const passkey = account.factors.passkeys.find(
    ({ credentialId }) => credentialId === assertion.id,
  );
  if (!ceremony || !passkey) throw wrongPasskey();

  const counter = await verifiedCounter(context, passkey, assertion, ceremony);
  // Synced passkeys always count 0, so the counter cannot be what stops a replay.
  if (!(await useOnce(context, `passkey:${ceremony.nonce}`, ceremony.expiresAt)))
    throw wrongPasskey();

  return reviseAccount(context.db, account, (current) => {
    const stored = current.factors.passkeys.find(({ id }) => id === passkey.id);
    // A counter that does not rise means that the key was copied.
    if (!stored || (stored.counter > 0 && counter <= stored.counter)) throw wrongPasskey();
    const used = { ...stored, counter, lastUsedAt: context.now };
    const passkeys = current.factors.passkeys.map((one) => (one === stored ? used : one));
    return withFactors(current, { passkeys });
  });
}

async function verifiedCounter(
  context: Context,
  passkey: Passkey,
  assertion: Assertion,
  { challenge, occasion }: { challenge: string; occasion: string },
): Promise<number> {
  const { verifyAuthenticationResponse } = await import('./library.ts');
  const { rpID, origins } = relyingParty(context.host);
  const { userHandle: _chosenByTheClient, ...signed } = assertion.response;
  const result = await verifyAuthenticationResponse({
    response: { ...assertion, response: signed, clientExtensionResults: {} },
    expectedChallenge: challenge,
    expectedOrigin: origins,
    expectedRPID: rpID,
    requireUserVerification: occasion === ALONE,
    credential: {
      id: passkey.credentialId,
      publicKey: new Uint8Array(Buffer.from(passkey.publicKey, 'base64url')),
      counter: passkey.counter,
    },
  }).catch(() => undefined);
  if (!result?.verified) throw wrongPasskey();
  return result.authenticationInfo.newCounter;
}
