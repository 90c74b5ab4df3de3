import type { MediaType, TrendingKind } from '../../../shared/media/titles.ts';

export const typeLabels: Record<MediaType, string> = { movie: 'Film', tv: 'Show' };

export const kindLabels: Record<TrendingKind, string> = { all: 'All', movie: 'Films', tv: 'Shows' };

/** TMDB numbers films and shows apart, so an id alone can mean two titles. */
export function titleKey(type: MediaType, tmdbId: number): string {
  return `${type}/${tmdbId}`;
}

export function tmdbPageUrl(type: MediaType, tmdbId: number): string {
  return `https://www.themoviedb.org/${type}/${tmdbId}`;
}

/** "Film · 1999" */
export function typeAndYear(title: { media_type: MediaType; year?: number | undefined }): string {
  return [typeLabels[title.media_type], title.year].filter(Boolean).join(' · ');
}
