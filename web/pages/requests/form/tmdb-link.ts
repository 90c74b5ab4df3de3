import type { MediaType } from '../../../../shared/media/titles.ts';

export interface TmdbLink {
  type: MediaType;
  id: number;
  /** A guess from the link's last words, which have lost their capitals and punctuation. */
  title: string | undefined;
}

// A phone's "share" puts words around the link, and an address bar leaves out the scheme.
const LINK =
  /(?:^\/?|(?<![\w-])(?:themoviedb|tmdb)\.org\/)(movie|tv)\/(\d+)(?:-([\p{L}\p{N}%-]*))?(?![\p{L}\p{N}])/iu;

const MINOR_WORDS = new Set('a an and at by for from in of on or the to with'.split(' '));
const ROMAN_NUMERAL = /^(?:i{2,3}|iv|vi{1,3}|ix|xi{1,3})$/;

export function readTmdbLink(text: string): TmdbLink | undefined {
  const [, type, id, slug] = LINK.exec(text.trim()) ?? [];
  if (!type) return undefined;
  return { type: type.toLowerCase() as MediaType, id: Number(id), title: guessTitle(slug ?? '') };
}

function guessTitle(slug: string): string | undefined {
  const words = decode(slug)
    .toLowerCase()
    .replace(/(?<=\p{L}{2})-s(?=-|$)/gu, "'s")
    .split('-')
    .filter(Boolean);
  return words.map(capitalise).join(' ') || undefined;
}

function capitalise(word: string, position: number): string {
  if (ROMAN_NUMERAL.test(word)) return word.toUpperCase();
  if (position > 0 && MINOR_WORDS.has(word)) return word;
  return word.replace(/^./u, (first) => first.toUpperCase());
}

function decode(slug: string): string {
  try {
    return decodeURIComponent(slug);
  } catch {
    return '';
  }
}
