import type { Handler } from '../../shared/http/handler.ts';
import { listRequests, type MediaRequest } from '../../shared/media/request-store.ts';
import { type MediaType, posterUrl } from '../../shared/media/titles.ts';
import type { feedRoutes } from '../../shared/routes/feeds.ts';
import type { Database } from '../../shared/storage/database.ts';

export const radarr: Handler<typeof feedRoutes.radarr> = async ({ query }, { db }) =>
  (await listed(db, 'movie', query.status)).map((film) => ({
    id: film.tmdb_id,
    title: film.title,
    imdb_id: film.imdb_id,
    poster_url: film.poster_path && posterUrl(film.poster_path, 'w500'),
  }));

export const sonarr: Handler<typeof feedRoutes.sonarr> = async ({ query }, { db }) =>
  (await listed(db, 'tv', query.status)).map((show) => ({
    tvdbId: show.tvdb_id,
    title: show.title,
    tmdbId: show.tmdb_id,
    imdbId: show.imdb_id,
  }));

/** Radarr can delete the files of whatever leaves a list, so a title that arrived stays on it. */
async function listed(
  db: Database,
  type: MediaType,
  status: 'all' | 'pending' = 'all',
): Promise<MediaRequest[]> {
  const requests = await listRequests(db, type);
  return status === 'pending' ? requests.filter(({ addedAt }) => !addedAt) : requests;
}
