import { MINUTE, SECOND } from '../../../shared/time/units.ts';
import { type Assertion, assertPasskey, type PasskeyOptions } from './ceremonies.ts';

/** The server's options last five minutes. The rest is left for the person to finish. */
export const OPTIONS_FRESH_FOR = 4 * MINUTE;
const CHECK_EVERY = 5 * SECOND;

/** The passkey that was picked. Nobody asked for this offer, so its failure is only `undefined`. */
export async function awaitAutofill(
  fetchOptions: () => Promise<PasskeyOptions>,
  signal: AbortSignal,
): Promise<Assertion | undefined> {
  if (!(await canAutofill())) return undefined;

  while (!signal.aborted) {
    const round = new AbortController();
    const end = () => round.abort();
    // A timeout stands still while a device sleeps, and the server's clock does not.
    const staleAt = Date.now() + OPTIONS_FRESH_FOR;
    const timer = setInterval(() => Date.now() >= staleAt && end(), CHECK_EVERY);
    signal.addEventListener('abort', end);
    try {
      const assertion = await assertPasskey(await fetchOptions(), round.signal);
      if (!round.signal.aborted) return assertion;
    } catch {
      if (!round.signal.aborted) break;
    } finally {
      clearInterval(timer);
      signal.removeEventListener('abort', end);
    }
  }
  return undefined;
}

async function canAutofill(): Promise<boolean | undefined> {
  return globalThis.PublicKeyCredential?.isConditionalMediationAvailable?.().catch(() => false);
}
