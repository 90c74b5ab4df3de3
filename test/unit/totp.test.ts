import { expect, it } from 'vitest';
import { stepOfCode } from '../../shared/factors/totp-codes.ts';
import { normalizeCode } from '../../shared/factors/typed-code.ts';

// RFC 6238, appendix B: "12345678901234567890" under SHA-1. Six digits are the last six of its eight.
const SEED = 'GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ';

it.each([
  [59, '94287082', 0x1],
  [1111111109, '07081804', 0x23523ec],
  [1111111111, '14050471', 0x23523ed],
  [1234567890, '89005924', 0x273ef07],
  [2000000000, '69279037', 0x3f940aa],
  [20000000000, '65353130', 0x27bc86aa],
])("accepts RFC 6238's vector for %i", async (seconds, code, step) => {
  expect(await stepOfCode(SEED, code.slice(2), seconds * 1000)).toBe(step);
});

it.each([
  [' 012 345\n', '012345'],
  ['０１２３４５', '012345'],
  ['٠١٢٣٤٥', '012345'],
  ['\u202a012\u00a0345\u202c', '012345'],
  ['abcd–ef2345', 'ABCDEF2345'],
])('reads the typed code %j', (typed, code) => {
  expect(normalizeCode(typed)).toBe(code);
});
