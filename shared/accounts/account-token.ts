import { randomToken, sameSecret, sha256 } from '../crypto/tokens.ts';
import type { LinkSecret } from './account.ts';

const TOKEN_SHAPE = /^([0-9a-f]{32})[\w-]{43}$/;

/** 32 random bytes behind the account's id, which says where to look without an index. */
export function newAccountToken(accountId: string): string {
  return `${accountId}${randomToken()}`;
}

export function accountIdOf(token: string): string | undefined {
  return TOKEN_SHAPE.exec(token)?.[1];
}

export function newLinkSecret(
  accountId: string,
  expiresAt: number,
): { token: string; secret: LinkSecret } {
  const token = newAccountToken(accountId);
  return { token, secret: { digest: sha256(token), expiresAt } };
}

export function opensLink(token: string, secret: LinkSecret, now: number): boolean {
  return sameSecret(sha256(token), secret.digest) && now < secret.expiresAt;
}
