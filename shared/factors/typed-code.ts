import { EMAIL_CODE_DIGITS, type FactorMethod, TOTP_DIGITS } from './methods.ts';

/** The zeros of Arabic, Persian, Devanagari, Bengali and Thai keyboards. */
const ZEROS = [0x660, 0x6f0, 0x966, 0x9e6, 0xe50];

/** Forgives case, spaces, any dash, invisible characters, and digits of other widths and scripts. */
export function normalizeCode(typed: string): string {
  return typed
    .normalize('NFKC')
    .replace(/[\s\p{Pd}\p{Cf}\u2212._]/gu, '')
    .replace(/\p{Nd}/gu, (digit) => {
      const point = digit.charCodeAt(0);
      const zero = ZEROS.find((candidate) => point >= candidate && point <= candidate + 9);
      return zero ? `${point - zero}` : digit;
    })
    .toUpperCase();
}

/** The three kinds differ in length, so nobody has to say which they are typing. */
export function methodOfCode(code: string): FactorMethod {
  if (code.length === TOTP_DIGITS) return 'totp';
  return code.length === EMAIL_CODE_DIGITS ? 'email' : 'recovery';
}
