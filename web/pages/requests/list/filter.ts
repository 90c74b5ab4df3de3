import type { TrendingKind } from '../../../../shared/media/titles.ts';
import { fold } from '../../../../shared/text/lines.ts';
import type { MediaRequest } from '../../../client/index.ts';

export interface Filter {
  kind: TrendingKind;
  status: 'any' | 'waiting' | 'arrived';
  text: string;
}

export const noFilter: Filter = { kind: 'all', status: 'any', text: '' };

/** Prepares the requests once, so that a keystroke in a long list only compares strings. */
export function createFinder(requests: MediaRequest[]): (filter: Filter) => MediaRequest[] {
  const entries = requests.map((request) => ({
    request,
    text: simplify(`${request.title} ${request.year ?? ''} ${request.requested_by ?? ''}`),
  }));

  return ({ kind, status, text }) => {
    const words = simplify(text).split(/\s+/);
    return entries
      .filter((entry) => words.every((word) => entry.text.includes(word)))
      .map(({ request }) => request)
      .filter(({ media_type }) => kind === 'all' || kind === media_type)
      .filter(({ added_at }) => status === 'any' || status === (added_at ? 'arrived' : 'waiting'));
  };
}

/** Without accents, so that "amelie" finds "Amélie". */
function simplify(text: string): string {
  return fold(text)
    .normalize('NFD')
    .replace(/[\u0300-\u036f]/g, '');
}
