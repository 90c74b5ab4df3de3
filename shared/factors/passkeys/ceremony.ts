import { issueTicket, readTicket } from '../../crypto/tickets.ts';
import { randomId } from '../../crypto/tokens.ts';
import type { Context } from '../../runtime/context.ts';
import { MINUTE } from '../../time/units.ts';

export const CEREMONY_LIFETIME = 5 * MINUTE;

export interface Ceremony {
  /** What it is for, such as one sign-in's challenge. It is accepted for nothing else. */
  occasion: string;
  nonce: string;
  expiresAt: number;
}

/** WebAuthn's challenge is a sealed ticket, so offering a passkey on every page load stores nothing. */
export async function beginCeremony(
  context: Context,
  occasion: string,
): Promise<Uint8Array<ArrayBuffer>> {
  const ticket = await issueTicket(
    context,
    'passkey',
    { occasion, nonce: randomId() },
    CEREMONY_LIFETIME,
  );
  return new TextEncoder().encode(ticket);
}

/** The ceremony that a response answers, with its challenge as the browser saw it. */
export async function findCeremony(
  context: Context,
  clientDataJSON: string,
  occasion: string,
): Promise<(Ceremony & { challenge: string }) | undefined> {
  const challenge = await challengeIn(clientDataJSON);
  const ticket = Buffer.from(challenge, 'base64url').toString();
  const ceremony = await readTicket<Ceremony>(context, 'passkey', ticket);
  return ceremony?.occasion === occasion ? { ...ceremony, challenge } : undefined;
}

async function challengeIn(clientDataJSON: string): Promise<string> {
  const { decodeClientDataJSON } = await import('./library.ts');
  try {
    return `${decodeClientDataJSON(clientDataJSON).challenge}`;
  } catch {
    return '';
  }
}
