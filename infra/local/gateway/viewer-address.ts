import type { IncomingMessage } from 'node:http';
import { type AddressRange, canonicalAddress, inRange } from '../../../shared/network/addresses.ts';

/**
 * The socket's peer. Only while that is a proxy which the operator named is `X-Forwarded-For`
 * believed, one hop at a time from the right: anything further left is the client's own claim.
 */
export function viewerAddress(request: IncomingMessage, trustedProxies: AddressRange[]): string {
  const isTrusted = (hop: string) => trustedProxies.some((range) => inRange(hop, range));
  const hops = `${request.headers['x-forwarded-for'] ?? ''}`.split(',');

  let address = canonicalAddress(request.socket.remoteAddress ?? '');
  while (address && isTrusted(address)) {
    const forwarded = canonicalAddress(withoutPort(hops.pop() ?? ''));
    if (!forwarded) break;
    address = forwarded;
  }
  return address ?? '';
}

/** Some proxies write `1.2.3.4:5678` or `[::1]:5678`. */
function withoutPort(hop: string): string {
  return hop.trim().replace(/^\[(.+)\](?::\d+)?$|^([\d.]+):\d+$/, '$1$2');
}
