import { PosternError } from '../postern-error.ts';
import type { SessionTransport } from '../sign-in.ts';
import type { SignedIn, Transport } from '../transport.ts';
import { awaitAutofill } from './autofill.ts';
import { type Assertion, assertPasskey, ownerOf } from './ceremonies.ts';

/** How long passkeys are offered in a field, and what happens when one is picked. */
export interface AutofillOffer {
  /** Abort it when the field goes away, and before any other use of a passkey. */
  signal: AbortSignal;
  /** Asked when a passkey is picked, which can be long after the offer began. */
  remember?(): boolean;
}

export function passkeySignInCalls({ call, openSession }: Transport, transport: SessionTransport) {
  const fetchOptions = async () =>
    (await call('POST /api/auth/passkey/options', { body: {} })).options;

  const signInWith = (response: Assertion, remember?: boolean): Promise<SignedIn> =>
    openSession('POST /api/auth/passkey/login', { body: { response, remember, transport } });

  return {
    /** Signs in with a passkey alone. Rejects with `passkey_cancelled` or `invalid_code`. */
    async signInWithPasskey({ remember }: { remember?: boolean } = {}): Promise<SignedIn> {
      return signInWith(await assertPasskey(await fetchOptions()), remember);
    },

    /**
     * Offers passkeys in the field with `autocomplete="username webauthn"`, and signs in with the
     * one that is picked. It renews the offer for as long as it waits. Resolves to `undefined` if
     * it is aborted, or if the offer cannot be made.
     */
    async signInByAutofill({ signal, remember }: AutofillOffer): Promise<SignedIn | undefined> {
      const response = await awaitAutofill(fetchOptions, signal);
      return response && signInWith(response, remember?.());
    },

    /** Like `signInAgain`, in one step. Another account's passkey rejects with `passkey_failed`. */
    async signInAgainWithPasskey(): Promise<SignedIn> {
      const [{ user }, options] = await Promise.all([
        call('GET /api/auth/session'),
        fetchOptions(),
      ]);
      const response = await assertPasskey(options);
      // Sent, it would switch accounts, and the action that is waiting would befall the other one.
      if (ownerOf(response) !== user.id) {
        const detail = `That passkey belongs to another account, not to ${user.name}.`;
        throw new PosternError({ code: 'passkey_failed', detail });
      }
      return signInWith(response);
    },
  };
}
