import * as z from 'zod/mini';
import { factorMethods } from '../factors/methods.ts';
import { longList, word } from './fields.ts';

const base64url = (max: number) => z.string().check(z.maxLength(max), z.regex(/^[\w-]*={0,2}$/));

/** As typed or pasted: case, spaces and dashes do not matter. */
export const code = z.string().check(z.minLength(1), z.maxLength(100));

const credential = { id: base64url(1400), rawId: base64url(1400), type: z.literal('public-key') };

/** WebAuthn's `AuthenticationResponseJSON`. */
export const assertion = z.object({
  ...credential,
  response: z.object({
    clientDataJSON: base64url(4000),
    authenticatorData: base64url(4000),
    signature: base64url(4000),
    userHandle: z.nullish(base64url(100)),
  }),
});

/** WebAuthn's `RegistrationResponseJSON`. */
export const attestation = z.object({
  ...credential,
  response: z.object({
    clientDataJSON: base64url(4000),
    attestationObject: base64url(8000),
    transports: z.optional(longList(z.string().check(z.maxLength(20)))),
  }),
});

/** For `navigator.credentials`, as JSON. */
export const passkeyOptions = z.object({ options: z.record(z.string(), z.unknown()) });

/** A second-factor proof. Without `method`, it is told from the shape of what is sent. */
export const proofFields = {
  method: z.optional(word(factorMethods)),
  code: z.optional(code),
  response: z.optional(assertion),
};

/** The body of a route whose `stepUp` is `proof`. An account with no factor sends none. */
export const factorProof = z.object(proofFields);

export type FactorProof = z.output<typeof factorProof>;
export type Assertion = z.output<typeof assertion>;
export type Attestation = z.output<typeof attestation>;
