import type { Answer } from './endpoints.ts';
import {
  type Assertion,
  assertPasskey,
  createPasskey,
  type PasskeyOptions,
} from './passkeys/ceremonies.ts';
import type { TypedCode } from './second-step.ts';
import type { Transport } from './transport.ts';

/** An account's second factors and trusted browsers. */
export type Security = Answer<'GET /api/account/security'>;

/** One of an account's passkeys. */
export type ListedPasskey = Security['passkeys'][number];

/** A browser that skips the second step of signing in. */
export type TrustedBrowser = Security['trustedBrowsers'][number];

/** `recoveryCodes` come with an account's first factor, and are never shown again. */
export type Enrolled = Answer<'POST /api/account/totp/confirm'>;

/**
 * A second factor, shown within a request. It works once. A call that takes one rejects with
 * `recent_sign_in_required` unless the sign-in is recent, and then, if the account has a factor,
 * with `proof_required` until it is given one. That error's `problem.methods` lists what will do.
 */
export type Proof = TypedCode | { response: Assertion };

export function securityCalls({ call }: Transport) {
  return {
    /** The factors, the number of recovery codes left, and the trusted browsers. */
    overview: (): Promise<Security> => call('GET /api/account/security'),

    /** Begins setting up or replacing the authenticator app. Draw `uri` as a QR code. */
    startTotp: (proof?: Proof) => call('POST /api/account/totp', { body: { ...proof } }),

    /** Enrols the app that shows this code. Rejects with `invalid_code` or `ticket_expired`. */
    confirmTotp: (code: string): Promise<Enrolled> =>
      call('POST /api/account/totp/confirm', { body: { code } }),

    /** Removes the authenticator app. Rejects with `last_factor` if the account must keep it. */
    disableTotp: (proof?: Proof) => call('POST /api/account/totp/disable', { body: { ...proof } }),

    /** Begins adding a passkey. For 5 minutes, `addPasskey` can be tried with the options. */
    startPasskey: (proof?: Proof) =>
      call('POST /api/account/passkeys/options', { body: { ...proof } }),

    /** Has the browser make a passkey, and enrols it. Rejects with `passkey_cancelled`. */
    async addPasskey(passkey: { name: string; options: PasskeyOptions }): Promise<Enrolled> {
      const response = await createPasskey(passkey.options);
      return call('POST /api/account/passkeys', { body: { name: passkey.name, response } });
    },

    /** Renames a passkey, by its id in `overview`. */
    renamePasskey: (id: string, name: string) =>
      call('PATCH /api/account/passkeys/{id}', { params: { id }, body: { name } }),

    /** Revokes a passkey. Rejects with `last_factor` if the account must keep it. */
    removePasskey: (id: string, proof?: Proof) =>
      call('POST /api/account/passkeys/{id}/remove', { params: { id }, body: { ...proof } }),

    /** Accepts codes that are sent to the account's confirmed address. */
    enableEmailCodes: (proof?: Proof): Promise<Enrolled> =>
      call('POST /api/account/email-codes', { body: { ...proof } }),

    /** Stops accepting email codes. Rejects with `last_factor` if the account must keep them. */
    disableEmailCodes: (proof?: Proof) =>
      call('POST /api/account/email-codes/disable', { body: { ...proof } }),

    /** Replaces the recovery codes with ten new ones. */
    renewRecoveryCodes: (proof?: Proof) =>
      call('POST /api/account/recovery-codes', { body: { ...proof } }),

    /** Stops trusting a browser, by its id in `overview`. */
    revokeTrustedBrowser: (id: string) =>
      call('DELETE /api/account/trusted-browsers/{id}', { params: { id } }),

    /** Asks for a passkey, and resolves to the proof for one call. Needs a recent sign-in. */
    async passkeyProof(): Promise<Proof> {
      const { options } = await call('POST /api/account/step-up/passkey');
      return { response: await assertPasskey(options) };
    },

    /** Has a code emailed, to be given as a proof. Needs a recent sign-in. */
    sendProofCode: () => call('POST /api/account/step-up/email'),
  };
}
