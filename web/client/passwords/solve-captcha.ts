import { createSHA256 } from 'hash-wasm';

/** A proof of work in the format of ALTCHA v1. */
export interface Captcha {
  algorithm: string;
  challenge: string;
  maxnumber: number;
  salt: string;
  signature: string;
}

/** Uses WebAssembly, since ALTCHA's own solver needs `crypto.subtle`, which plain HTTP lacks. */
export async function solveCaptcha(captcha: Captcha): Promise<string> {
  const { algorithm, challenge, maxnumber, salt, signature } = captcha;
  const sha256 = await createSHA256();
  for (let number = 0; number <= maxnumber; number++) {
    if (sha256.init().update(`${salt}${number}`).digest('hex') === challenge) {
      return btoa(JSON.stringify({ algorithm, challenge, number, salt, signature }));
    }
  }
  throw new Error('The proof of work has no solution');
}
