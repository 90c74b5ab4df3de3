import { countCharacters } from '../text/lines.ts';

export const MAX_USERNAME_LENGTH = 50;
export const MAX_EMAIL_LENGTH = 254;

export const USERNAME_RULE = `must be 1 to ${MAX_USERNAME_LENGTH} characters: a letter or a digit, then also dots, dashes, underscores, apostrophes or single spaces, and no Cyrillic or Greek letters among Latin ones`;
export const EMAIL_RULE = 'must be one address, such as name@example.com';

const INVISIBLE = /\p{Default_Ignorable_Code_Point}/u;

/** Any script. Never an "@", so that a username cannot be someone's email address. */
export function isUsername(text: string): boolean {
  return (
    countCharacters(text) <= MAX_USERNAME_LENGTH &&
    // One Cyrillic letter would make a name that looks exactly like someone else's.
    !(/\p{sc=Latin}/u.test(text) && /[\p{sc=Cyrillic}\p{sc=Greek}]/u.test(text)) &&
    /^[\p{L}\p{N}](?: ?[\p{L}\p{M}\p{N}._'’-])*$/u.test(text) &&
    !INVISIBLE.test(text)
  );
}

/** One bare address: nothing in it can start another header or name another recipient. */
export function isEmail(text: string): boolean {
  return (
    text.length <= MAX_EMAIL_LENGTH &&
    /^[\p{L}\p{M}\p{N}.!#$%&'*+/=?^_`{|}~-]+@[\p{L}\p{M}\p{N}-]+(?:\.[\p{L}\p{M}\p{N}-]+)+$/u.test(
      text,
    ) &&
    !INVISIBLE.test(text)
  );
}
