import { reviseAccount } from '../../accounts/store.ts';
import { recordEvent } from '../../audit/record-event.ts';
import { randomId } from '../../crypto/tokens.ts';
import { Problem } from '../../errors/problem.ts';
import type { Attestation } from '../../routes/factor-fields.ts';
import type { Context } from '../../runtime/context.ts';
import type { AccountCaller } from '../../sessions/caller.ts';
import { addFactor, type Enrolled, removeFactor } from '../change-factors.ts';
import { type Passkey, withFactors } from '../factors.ts';
import { enrolmentExpired } from '../refusals.ts';
import { beginCeremony, CEREMONY_LIFETIME, findCeremony } from './ceremony.ts';
import { relyingParty } from './relying-party.ts';

const MAX_PASSKEYS = 20;
const MAX_TRANSPORTS = 8;

/** EdDSA, ES256 and RS256, which every supported Node can verify. */
const ALGORITHMS = [-8, -7, -257];

export async function registrationOptions(
  context: Context,
  caller: AccountCaller,
): Promise<object> {
  const { id, username, factors } = caller.account;
  if (factors.passkeys.length >= MAX_PASSKEYS) {
    throw new Problem(
      'factor_unavailable',
      `An account holds ${MAX_PASSKEYS} passkeys. Remove one first.`,
    );
  }
  const { generateRegistrationOptions } = await import('./library.ts');
  return generateRegistrationOptions({
    rpID: relyingParty(context.host).rpID,
    rpName: (await context.settings()).get('site.name'),
    userID: new Uint8Array(Buffer.from(id, 'hex')),
    userName: username,
    userDisplayName: username,
    challenge: await beginCeremony(context, occasionOf(caller)),
    timeout: CEREMONY_LIFETIME,
    excludeCredentials: factors.passkeys.map(describeCredential),
    authenticatorSelection: { residentKey: 'preferred', userVerification: 'preferred' },
    supportedAlgorithmIDs: ALGORITHMS,
  });
}

export async function addPasskey(
  context: Context,
  caller: AccountCaller,
  name: string,
  response: Attestation,
): Promise<Enrolled> {
  const ceremony = await findCeremony(
    context,
    response.response.clientDataJSON,
    occasionOf(caller),
  );
  if (!ceremony) throw enrolmentExpired();

  const credential = await verifyAttestation(context, response, ceremony.challenge);
  const passkey: Passkey = {
    id: randomId(),
    credentialId: response.id,
    publicKey: Buffer.from(credential.publicKey).toString('base64url'),
    counter: credential.counter,
    transports: (response.response.transports ?? []).slice(0, MAX_TRANSPORTS),
    name,
    createdAt: context.now,
  };
  return addFactor(context, caller, 'passkey', ({ factors: { passkeys } }) => {
    if (passkeys.some(({ credentialId }) => credentialId === passkey.credentialId)) {
      throw new Problem('factor_unavailable', 'This account already has that passkey.');
    }
    return { passkeys: [...passkeys, passkey] };
  });
}

export async function renamePasskey(
  context: Context,
  { account }: AccountCaller,
  id: string,
  name: string,
): Promise<void> {
  await reviseAccount(context.db, account, (current) => {
    const renamed = findOwn(current.factors.passkeys, id);
    const passkeys = current.factors.passkeys.map((one) =>
      one === renamed ? { ...one, name } : one,
    );
    return withFactors(current, { passkeys });
  });
  await recordEvent(context, 'passkey_renamed', { user: account.id });
}

export function removePasskey(context: Context, caller: AccountCaller, id: string): Promise<void> {
  return removeFactor(context, caller, 'passkey', ({ factors: { passkeys } }) => {
    const removed = findOwn(passkeys, id);
    return { passkeys: passkeys.filter((one) => one !== removed) };
  });
}

export function describeCredential({ credentialId, transports }: Passkey) {
  return { id: credentialId, transports };
}

/** It names the version, which adding the passkey raises, so the challenge works once. */
function occasionOf({ account, session }: AccountCaller): string {
  return `register:${session.id}:${account.factors.version}`;
}

async function verifyAttestation(context: Context, response: Attestation, challenge: string) {
  const { decodeAttestationObject, verifyRegistrationResponse } = await import('./library.ts');
  const { rpID, origins } = relyingParty(context.host);
  try {
    // No attestation is asked for. Checking a certificate anyway would fetch URLs that it names.
    const object = decodeAttestationObject(
      new Uint8Array(Buffer.from(response.response.attestationObject, 'base64url')),
    );
    const isPlain =
      ['none', 'packed'].includes(object.get('fmt')) && !object.get('attStmt').get('x5c');
    const { registrationInfo } = isPlain
      ? await verifyRegistrationResponse({
          response: { ...response, clientExtensionResults: {} },
          expectedChallenge: challenge,
          expectedOrigin: origins,
          expectedRPID: rpID,
          requireUserVerification: false,
          supportedAlgorithmIDs: ALGORITHMS,
        })
      : { registrationInfo: undefined };
    if (registrationInfo?.credential.id === response.id) return registrationInfo.credential;
  } catch {
    // The library refuses by throwing.
  }
  throw new Problem('invalid_input', 'That passkey could not be verified. Try adding it again.');
}

function findOwn(passkeys: Passkey[], id: string): Passkey {
  const passkey = passkeys.find((candidate) => candidate.id === id);
  if (passkey) return passkey;
  throw new Problem('not_found', 'This account has no such passkey.');
}
