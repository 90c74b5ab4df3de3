import type {
  AuthenticationResponseJSON,
  PublicKeyCredentialCreationOptionsJSON,
  PublicKeyCredentialRequestOptionsJSON,
  RegistrationResponseJSON,
} from '@simplewebauthn/browser';
import { PosternError } from '../postern-error.ts';

/** WebAuthn's options, as the server sends them. */
export type PasskeyOptions = Record<string, unknown>;

export type Assertion = AuthenticationResponseJSON;

type Library = typeof import('./library.ts');

/** A page has one ceremony at a time. Beginning one aborts the last. */
let ceremonies = 0;

export function createPasskey(options: PasskeyOptions): Promise<RegistrationResponseJSON> {
  const optionsJSON = options as unknown as PublicKeyCredentialCreationOptionsJSON;
  return perform((library) => library.startRegistration({ optionsJSON }));
}

/** With `autofill`, it shows no prompt, and waits for a passkey to be picked until that aborts. */
export function assertPasskey(options: PasskeyOptions, autofill?: AbortSignal): Promise<Assertion> {
  const optionsJSON = options as unknown as PublicKeyCredentialRequestOptionsJSON;
  const useBrowserAutofill = autofill !== undefined;
  return perform(
    (library) => library.startAuthentication({ optionsJSON, useBrowserAutofill }),
    autofill,
  );
}

/** The id of the account that a passkey was made for. */
export function ownerOf({ response }: Assertion): string {
  const bytes = atob((response.userHandle ?? '').replaceAll('-', '+').replaceAll('_', '/'));
  return Array.from(bytes, (byte) => byte.charCodeAt(0).toString(16).padStart(2, '0')).join('');
}

async function perform<T>(begin: (library: Library) => Promise<T>, signal?: AbortSignal) {
  try {
    const library = await import('./library.ts');
    signal?.throwIfAborted();
    const turn = ++ceremonies;
    signal?.addEventListener('abort', () => {
      if (turn === ceremonies) library.WebAuthnAbortService.cancelCeremony();
    });
    return await begin(library);
  } catch (cause) {
    throw explain(cause);
  }
}

function explain(cause: unknown): PosternError {
  const name = cause instanceof Error ? cause.name : '';
  // For privacy, a browser does not say whether the person declined or has no such passkey.
  if (name === 'NotAllowedError' || name === 'AbortError') {
    const detail = 'No passkey was used: the prompt was closed, timed out or found none.';
    return new PosternError({ code: 'passkey_cancelled', detail }, { cause });
  }
  const detail =
    name === 'InvalidStateError'
      ? 'This device already has a passkey for your account. Use another device or key.'
      : 'This browser could not use a passkey. Reload the page, or try another device.';
  return new PosternError({ code: 'passkey_failed', detail }, { cause });
}
