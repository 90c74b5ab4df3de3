import { type MediaType, type TrendingKind, trendingFileName } from '../../shared/media/titles.ts';
import type { Answer, Input } from './endpoints.ts';
import type { Transport } from './transport.ts';

/** A film or a show that someone asked for. */
export type MediaRequest = Answer<'GET /api/requests'>['requests'][number];

/** What to ask for. `title` is needed only where the server has no TMDB key. */
export type NewRequest = Input<'POST /api/request'>['body'];

/** A title in TMDB's catalog. */
export type Listing = Answer<'GET /api/trending'>['results'][number];

export function mediaCalls({ call, readFile }: Transport) {
  return {
    /** Every request, newest first. */
    requests: () => call('GET /api/requests'),

    /** Asks for a title. One that was already requested resolves with `success: false`. */
    request: (body: NewRequest) => call('POST /api/request', { body }),

    /** Withdraws a request whose `can_withdraw` is true. */
    withdraw: (params: { media_type: MediaType; tmdb_id: number }) =>
      call('DELETE /api/request/{media_type}/{tmdb_id}', { params }),

    /** The TMDB ids in the library, and the requests that have not arrived. */
    libraryStatus: () => call('GET /api/library-status'),

    /** Whether search and trending are available, and in which languages. */
    catalog: () => call('GET /api/catalog'),

    /** One page of a TMDB search. */
    search: (body: Input<'POST /api/search'>['body']) => call('POST /api/search', { body }),

    /** The URLs for Sonarr, Radarr and Plex. Only an admin gets the real tokens. */
    connections: () => call('GET /api/feeds'),

    /** This week's trending titles: from the daily file, or live while there is none. */
    async trending(kind: TrendingKind, language: string): Promise<Answer<'GET /api/trending'>> {
      const file = await readFile(trendingFileName(kind, language)).catch(() => undefined);
      const results = (file as { results?: Listing[] } | undefined)?.results;
      if (Array.isArray(results)) return { results };
      return call('GET /api/trending', { query: { media_type: kind } });
    },
  };
}
