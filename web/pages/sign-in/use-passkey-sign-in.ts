import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { client } from '../../app/client.ts';
import { enter } from '../../app/session.ts';
import { useAction } from '../../hooks/use-action.ts';

export interface PasskeySignIn {
  busy: boolean;
  error: unknown;
  /** Opens the browser's prompt. */
  prompt(): Promise<void>;
  /** Offers autofill again if it has stopped. Done unasked, a refused passkey could loop. */
  resumeAutofill(): void;
  forgetError(): void;
}

/** Signing in with a passkey alone: by autofill for as long as the form is shown, or by a button. */
export function usePasskeySignIn(available: boolean, remember: boolean): PasskeySignIn {
  const action = useAction();
  const [autofillError, setAutofillError] = useState<unknown>();
  const offer = useRef<AbortController | undefined>(undefined);
  const latestRemember = useRef(remember);
  latestRemember.current = remember;

  function stopAutofill() {
    offer.current?.abort();
    offer.current = undefined;
  }

  function resumeAutofill() {
    if (!available || action.busy || offer.current) return;
    const mine = new AbortController();
    offer.current = mine;
    client
      .signInByAutofill({ signal: mine.signal, remember: () => latestRemember.current })
      .then((result) => result && enter(result), setAutofillError)
      .finally(() => offer.current === mine && stopAutofill());
  }

  useLayoutEffect(() => {
    resumeAutofill();
    return stopAutofill;
  }, [available, action.busy]);

  return {
    busy: action.busy,
    error: action.error ?? autofillError,
    prompt() {
      setAutofillError(undefined);
      return action.run(async () => {
        stopAutofill();
        enter(await client.signInWithPasskey({ remember }));
      });
    },
    resumeAutofill,
    forgetError() {
      setAutofillError(undefined);
      action.forgetError();
    },
  };
}
