/** Both give 32 bytes in lower-case hex. */
export interface Hashes {
  pbkdf2(
    password: Uint8Array<ArrayBuffer>,
    salt: Uint8Array<ArrayBuffer>,
    iterations: number,
  ): Promise<string>;
  sha256(data: Uint8Array<ArrayBuffer>): Promise<string>;
}

export const KEY_BYTES = 32;
