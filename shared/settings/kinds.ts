import { countCharacters, isPrintableLine } from '../text/lines.ts';

/** Reads a setting from what a person typed. */
export interface Kind<T> {
  /** Completes "It must be …". */
  expects: string;
  /** `undefined` when the text is not a valid value. */
  parse(text: string): T | undefined;
}

export function line(min: number, max: number): Kind<string> {
  return {
    expects: `one line of ${min} to ${max} characters`,
    parse(text) {
      const length = countCharacters(text);
      return length >= min && length <= max && isPrintableLine(text) ? text : undefined;
    },
  };
}

export function pattern(shape: RegExp, expects: string): Kind<string> {
  return { expects, parse: (text) => (shape.test(text) ? text : undefined) };
}

export const languages: Kind<string[]> = {
  expects: 'up to 10 language codes, such as "en" or "en, pt-BR"',
  parse(text) {
    const codes = text
      .split(/[\s,;]+/)
      .filter(Boolean)
      .map((code) => code.toLowerCase().replace(/[-_](.*)/, (_, area) => `-${area.toUpperCase()}`));
    const valid = codes.every((code) => /^[a-z]{2}(-[A-Z]{2})?$/.test(code));
    return valid && codes.length >= 1 && codes.length <= 10 ? [...new Set(codes)] : undefined;
  },
};
