export const mediaTypes = ['movie', 'tv'] as const;
export type MediaType = (typeof mediaTypes)[number];

export const trendingKinds = ['all', ...mediaTypes] as const;
export type TrendingKind = (typeof trendingKinds)[number];

/** Sonarr and Radarr read ids as 32-bit integers, and one that overflows fails the whole list. */
export const MAX_MEDIA_ID = 2 ** 31 - 1;
export const MAX_TITLE_LENGTH = 500;
export const MIN_YEAR = 1800;
export const MAX_YEAR = 2200;
/** TMDB serves no page past this one. */
export const MAX_SEARCH_PAGE = 500;
export const IMDB_ID = /^tt\d{1,12}$/;

/** A film or a show. Field names are those of the API. */
export interface Title {
  media_type: MediaType;
  tmdb_id: number;
  title: string;
  year?: number | undefined;
  overview?: string | undefined;
  poster_path?: string | undefined;
  imdb_id?: string | undefined;
  tvdb_id?: number | undefined;
}

export const POSTER_ORIGIN = 'https://image.tmdb.org';

export function posterUrl(posterPath: string, size: 'w185' | 'w342' | 'w500'): string {
  return `${POSTER_ORIGIN}/t/p/${size}${posterPath}`;
}

export function trendingFileName(kind: TrendingKind, language: string): string {
  return `trending-${kind}-${language}.json`;
}
