import { isIP } from 'node:net';
import { Problem } from '../../errors/problem.ts';
import type { Host } from '../../runtime/host.ts';

/** The full host name. `undefined` where browsers allow no passkeys: on plain HTTP or an address. */
export function passkeyHost({ origin }: Host): string | undefined {
  const { protocol, hostname } = new URL(origin);
  const isSecure = protocol === 'https:' || /(^|\.)localhost$/.test(hostname);
  return isSecure && !isIP(hostname.replace(/^\[|\]$/g, '')) ? hostname : undefined;
}

export function relyingParty(host: Host): { rpID: string; origins: string[] } {
  const rpID = passkeyHost(host);
  if (rpID) return { rpID, origins: [host.origin, ...host.extraOrigins] };
  throw new Problem(
    'factor_unavailable',
    `Browsers allow passkeys only over HTTPS with a host name, or on localhost, and not at ${host.origin}.`,
  );
}
