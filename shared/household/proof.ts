import { pbkdf2 } from 'node:crypto';
import { promisify } from 'node:util';
import { sameSecret, sha256 } from '../crypto/tokens.ts';
import { PBKDF2_ITERATIONS } from './protocol.ts';

export interface Proof {
  origin: string;
  timestamp: number;
  hash: string;
}

const MAX_REMEMBERED_KEYS = 32;

/** The key depends only on the password and the origin, so a guess need not cost us a derivation. */
const derivedKeys = new Map<string, Promise<Buffer>>();

export async function proofHash(
  password: string,
  origin: string,
  timestamp: number,
): Promise<string> {
  const id = sha256(JSON.stringify([password, origin]));
  let key = derivedKeys.get(id);
  if (!key) {
    if (derivedKeys.size >= MAX_REMEMBERED_KEYS) derivedKeys.clear();
    key = promisify(pbkdf2)(password, origin, PBKDF2_ITERATIONS, 32, 'sha256');
    derivedKeys.set(id, key);
  }
  return sha256(`${(await key).toString('hex')}:${timestamp}`);
}

/** Our client composes accents (NFC) first. Stellarr's hashes the password as it is typed. */
export async function provesPassword(proof: Proof, password: string): Promise<boolean> {
  const forms = [...new Set([password, password.normalize('NFC')])];
  const hashes = await Promise.all(
    forms.map((form) => proofHash(form, proof.origin, proof.timestamp)),
  );
  return hashes.some((hash) => sameSecret(proof.hash, hash));
}
