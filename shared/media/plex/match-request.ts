import { fold } from '../../text/lines.ts';
import type { Title } from '../titles.ts';
import type { Clues } from './clues.ts';

/** Finds the requested title for clues that lack a TMDB id. A doubtful match is no match. */
export function matchRequest(clues: Clues, requests: Title[]): Title | undefined {
  const { tvdb_id, imdb_id, showTitle } = clues;
  const byId = requests.find(
    (request) =>
      (tvdb_id && request.tvdb_id === tvdb_id) || (imdb_id && request.imdb_id === imdb_id),
  );
  if (byId || !showTitle) return byId;

  // Plex tells shows of one name apart as "Doctor Who (2005)".
  const [, bareTitle, year] = /^(.+) \((\d{4})\)$/.exec(showTitle) ?? [];
  const byTitle = requests.filter(
    (request) =>
      fold(request.title) === fold(showTitle) ||
      (bareTitle && fold(request.title) === fold(bareTitle) && request.year === Number(year)),
  );
  const [only] = byTitle;
  if (!only || byTitle.length > 1) return undefined;

  // Both sides have an id and they did not match above: another show of the same name.
  const contradicted = (tvdb_id && only.tvdb_id) || (imdb_id && only.imdb_id);
  return contradicted ? undefined : only;
}
