import type { FactorMethod } from '../../shared/factors/methods.ts';
import { assertPasskey } from './passkeys/ceremonies.ts';
import type { SignedIn, Transport } from './transport.ts';

/** A code as it was typed or pasted: case, spaces and dashes do not matter. */
export interface TypedCode {
  code: string;
  /** Without it, the server tells the kind of code from its shape. */
  method?: Exclude<FactorMethod, 'passkey'>;
}

/** Continues a sign-in that answered `second_factor_required`, for 5 minutes and 5 tries. */
export interface SecondStep {
  challenge: string;
  /** Skips this step in this browser for 30 days. Only for the transport `cookie`. */
  trust?: boolean;
}

export function secondStepCalls({ call, openSession }: Transport) {
  return {
    /**
     * Finishes signing in with an authenticator, email or recovery code. Rejects with
     * `invalid_code`, `code_used`, `ticket_expired`, `rate_limited` or `account_locked`.
     */
    verifyCode: ({ challenge, method, code, trust }: SecondStep & TypedCode): Promise<SignedIn> =>
      openSession('POST /api/auth/2fa/verify', { body: { challenge, method, code, trust } }),

    /** Finishes signing in with a passkey. It works even while codes are locked. */
    async verifyPasskey({ challenge, trust }: SecondStep): Promise<SignedIn> {
      const { options } = await call('POST /api/auth/passkey/options', { body: { challenge } });
      const response = await assertPasskey(options);
      return openSession('POST /api/auth/2fa/verify', { body: { challenge, response, trust } });
    },

    /** Has a code for `verifyCode` emailed. It replaces any earlier one. */
    sendSignInCode: ({ challenge }: Pick<SecondStep, 'challenge'>) =>
      call('POST /api/auth/2fa/email', { body: { challenge } }),
  };
}
