import { createHmac } from 'node:crypto';
import { sameSecret } from '../crypto/tokens.ts';

export interface TokenClaims {
  /** Whole seconds. */
  timestamp: number;
  /** Absent in the older format. */
  name?: string | undefined;
}

const TOKEN_SHAPE = /^(\d{1,11})(?:\.([\w-]{1,400}))?\.[\w-]{43}$/;

export function isHouseholdToken(token: string): boolean {
  return TOKEN_SHAPE.test(token);
}

/** `timestamp.name.signature`, or `timestamp.signature` without a name. */
export function signToken(key: string, { timestamp, name }: TokenClaims): string {
  const signed = name ? `${timestamp}.${Buffer.from(name).toString('base64url')}` : `${timestamp}`;
  return `${signed}.${createHmac('sha256', key).update(signed).digest('base64url')}`;
}

/**
 * Signs the claims again and compares whole tokens. That leaves one spelling for each token, so a
 * token that was signed out cannot come back with other spare bits in its base64.
 */
export function readToken(key: string, token: string): TokenClaims | undefined {
  const match = TOKEN_SHAPE.exec(token);
  if (!match) return undefined;
  const [, timestamp, name] = match;
  const claims = {
    timestamp: Number(timestamp),
    name: name && Buffer.from(name, 'base64url').toString(),
  };
  return sameSecret(token, signToken(key, claims)) ? claims : undefined;
}
