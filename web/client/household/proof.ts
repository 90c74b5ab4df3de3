import type { Hashes } from './hashes.ts';
import { nativeHashes } from './native-hashes.ts';

/** Stretches the password once. The function that it returns makes the proof for any second. */
export async function createProver(
  password: string,
  origin: string,
  iterations: number,
): Promise<(timestamp: number) => Promise<string>> {
  const hashes = await loadHashes();
  const utf8 = new TextEncoder();
  // Keyboards differ in whether they send an accent composed with its letter or after it.
  const composed = utf8.encode(password.normalize('NFC'));
  const keyHex = await hashes.pbkdf2(composed, utf8.encode(origin), iterations);
  return (timestamp) => hashes.sha256(utf8.encode(`${keyHex}:${timestamp}`));
}

/** Browsers withhold `crypto.subtle` from plain-HTTP origins other than localhost. */
async function loadHashes(): Promise<Hashes> {
  return globalThis.crypto?.subtle ? nativeHashes : (await import('./wasm-hashes.ts')).wasmHashes;
}
