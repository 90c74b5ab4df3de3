/** Control characters, line breaks, broken surrogate pairs and overrides of the text direction. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\u202a-\u202e]/u;

export function isPrintableLine(text: string): boolean {
  return !UNPRINTABLE.test(text);
}

export function isVisible(text: string): boolean {
  return /[^\s\p{Default_Ignorable_Code_Point}]/u.test(text);
}

/** Counts code points, so that a character outside the basic plane is one and not two. */
export function countCharacters(text: string): number {
  return [...text].length;
}

/** The form in which two names are compared: regardless of case, outer spaces and Unicode form. */
export function fold(text: string): string {
  // Going through upper case also folds "ß" with "ss" and the two Greek sigmas together.
  return text.normalize('NFKC').trim().toLowerCase().toUpperCase().toLowerCase().normalize('NFKC');
}
