import { createSHA256, pbkdf2, sha256 } from 'hash-wasm';
import { type Hashes, KEY_BYTES } from './hashes.ts';

export const wasmHashes: Hashes = {
  pbkdf2: (password, salt, iterations) =>
    pbkdf2({ password, salt, iterations, hashLength: KEY_BYTES, hashFunction: createSHA256() }),
  sha256,
};
