import { sameSecret } from '../crypto/tokens.ts';
import { Problem } from '../errors/problem.ts';
import { canonicalAddress } from '../network/addresses.ts';
import type { Visitor } from '../runtime/context.ts';

/** Holds a secret that only the edge knows. */
export const EDGE_SECRET_HEADER = 'x-postern-edge';

/** The edge overwrites this with the address that connected to it. */
export const VIEWER_ADDRESS_HEADER = 'x-viewer-ip';

const MAX_USER_AGENT_LENGTH = 300;

/**
 * API Gateway's own URL is public, and a caller there would skip WAF and could claim any address.
 * So nothing is served, and no header believed, without the edge's secret.
 */
export function visitorBehindEdge(
  headers: Record<string, string | undefined>,
  edgeSecret: string,
): Visitor {
  const address = canonicalAddress(headers[VIEWER_ADDRESS_HEADER] ?? '');
  if (!sameSecret(headers[EDGE_SECRET_HEADER] ?? '', edgeSecret) || !address) {
    throw new Problem('edge_required', "Use Postern's public URL, not that of API Gateway.");
  }
  return { address, userAgent: (headers['user-agent'] ?? '').slice(0, MAX_USER_AGENT_LENGTH) };
}
