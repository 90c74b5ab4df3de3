import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';

/** 256 bits that nobody can guess, safe in a URL. */
export function randomToken(): string {
  return randomBytes(32).toString('base64url');
}

/** A name that will not collide. Not a secret. */
export function randomId(): string {
  return randomBytes(16).toString('hex');
}

export function sha256(text: string): string {
  return createHash('sha256').update(text).digest('hex');
}

/** Compares digests, so that timing reveals neither the content nor the length. */
export function sameSecret(given: string, expected: string): boolean {
  return timingSafeEqual(Buffer.from(sha256(given)), Buffer.from(sha256(expected)));
}
