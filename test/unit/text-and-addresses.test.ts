import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readToken, signToken } from '../../shared/household/token-format.ts';
import { addressGroup, canonicalAddress } from '../../shared/network/addresses.ts';
import { fold } from '../../shared/text/lines.ts';

const seeded = { seed: 20261221, numRuns: 300 };
const anyName = fc.string({ unit: 'grapheme', minLength: 1, maxLength: 12 });

describe('for any name', () => {
  it('a token gives back what was signed, and only under its key', () => {
    const property = fc.property(anyName, fc.nat(), (name, timestamp) => {
      const token = signToken('key', { timestamp, name });
      expect(readToken('key', token)).toEqual({ timestamp, name });
      expect(readToken('another key', token)).toBeUndefined();
    });
    fc.assert(property, seeded);
  });

  it('folding ignores case, outer spaces and Unicode form', () => {
    const property = fc.property(anyName, (name) => {
      expect(fold(` ${name.normalize('NFD')} `)).toBe(fold(name));
      expect(fold(name.toUpperCase())).toBe(fold(name));
    });
    fc.assert(property, seeded);
  });
});

describe('for any address', () => {
  it('the IPv4-mapped form is in the same group as the plain one', () => {
    const property = fc.property(fc.ipV4(), (address) => {
      expect(addressGroup(canonicalAddress(`::ffff:${address}`))).toBe(address);
    });
    fc.assert(property, seeded);
  });
});
