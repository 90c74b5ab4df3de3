import { OperatorError } from '../operator-error.ts';

/** What the stack has SES verify: the sender's address, its domain, or nothing. */
export const identityKinds = ['address', 'domain', 'existing'] as const;

export type IdentityKind = (typeof identityKinds)[number];

export interface EmailOptions {
  from: string;
  /** `domain` only where there is a hosted zone for its DKIM records. */
  identity: IdentityKind;
}

export function senderDomain(from: string): string {
  return from.slice(from.indexOf('@') + 1);
}

/**
 * `hostInZone` is a name that the hosted zone is known to hold. The zone's own name is never looked
 * up, so only the owner can say that it also holds a name above or beside that one.
 */
export function chooseEmailOptions(
  from: string | undefined,
  identity: IdentityKind | undefined,
  hostInZone: string | undefined,
): EmailOptions | undefined {
  if (!from) {
    if (!identity) return undefined;
    throw new OperatorError('emailIdentity needs a sender. Add -c emailFrom=postern@example.com.');
  }

  const domain = senderDomain(from);
  if (identity === 'domain' && !(hostInZone && mayShareZone(domain, hostInZone))) {
    throw new OperatorError(
      `emailIdentity=domain needs a hostedZoneId whose zone holds ${domain}, for its DKIM records. Or verify the domain in SES yourself, and add -c emailIdentity=existing.`,
    );
  }
  const isSurelyInZone = hostInZone && `.${domain}`.endsWith(`.${hostInZone}`);
  return { from, identity: identity ?? (isSurelyInZone ? 'domain' : 'address') };
}

function mayShareZone(a: string, b: string): boolean {
  const lastTwoLabels = (host: string) => host.split('.').slice(-2).join('.');
  return lastTwoLabels(a) === lastTwoLabels(b);
}
