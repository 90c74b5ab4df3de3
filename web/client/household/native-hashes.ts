import { type Hashes, KEY_BYTES } from './hashes.ts';

export const nativeHashes: Hashes = {
  async pbkdf2(password, salt, iterations) {
    const key = await crypto.subtle.importKey('raw', password, 'PBKDF2', false, ['deriveBits']);
    const algorithm = { name: 'PBKDF2', hash: 'SHA-256', salt, iterations };
    return toHex(await crypto.subtle.deriveBits(algorithm, key, KEY_BYTES * 8));
  },
  sha256: async (data) => toHex(await crypto.subtle.digest('SHA-256', data)),
};

function toHex(bytes: ArrayBuffer): string {
  return Array.from(new Uint8Array(bytes), (byte) => byte.toString(16).padStart(2, '0')).join('');
}
