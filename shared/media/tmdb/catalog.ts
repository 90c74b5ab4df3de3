import * as z from 'zod/mini';
import type { Context } from '../../runtime/context.ts';
import type { TitleId } from '../request-store.ts';
import {
  IMDB_ID,
  MAX_MEDIA_ID,
  type MediaType,
  mediaTypes,
  type Title,
  type TrendingKind,
} from '../titles.ts';
import { callTmdb } from './call-tmdb.ts';

/** A title in a search or a trending list. */
export interface Listing extends Omit<Title, 'tmdb_id' | 'imdb_id' | 'tvdb_id'> {
  id: number;
  vote_average?: number | undefined;
}

export interface SearchPage {
  results: Listing[];
  page: number;
  total_pages: number;
  total_results: number;
}

const MAX_OVERVIEW_LENGTH = 1000;

/** TMDB writes "unknown" as null, as an empty string or not at all. Each becomes `undefined`. */
function ifUsable<T>(schema: z.ZodMiniType<T>) {
  return z.catch(z.optional(schema), undefined);
}

const text = ifUsable(z.string().check(z.trim(), z.minLength(1)));

// Films have a title and a release date; shows have a name and a first air date.
const entry = z.object({
  id: z.int(),
  media_type: text,
  title: text,
  name: text,
  release_date: text,
  first_air_date: text,
  overview: text,
  poster_path: ifUsable(z.string().check(z.regex(/^\/[\w.-]+$/))),
  vote_average: ifUsable(z.number()),
  external_ids: ifUsable(
    z.object({
      imdb_id: ifUsable(z.string().check(z.regex(IMDB_ID))),
      tvdb_id: ifUsable(z.int().check(z.minimum(1), z.maximum(MAX_MEDIA_ID))),
    }),
  ),
});

const page = z.object({
  results: z.array(entry),
  page: z.int(),
  total_pages: z.int(),
  total_results: z.int(),
});

type Entry = z.output<typeof entry>;

export async function lookUpTitle(context: Context, id: TitleId): Promise<Title> {
  const path = `/${id.media_type}/${id.tmdb_id}`;
  const found = await callTmdb(context, path, { append_to_response: 'external_ids' }, entry);
  return { ...describe(found, id.media_type), ...found.external_ids, tmdb_id: id.tmdb_id };
}

export async function searchTitles(
  context: Context,
  search: { query: string; kind: TrendingKind; page: number },
): Promise<SearchPage> {
  const path = `/search/${search.kind === 'all' ? 'multi' : search.kind}`;
  const query = { query: search.query, page: `${search.page}`, include_adult: 'false' };
  const found = await callTmdb(context, path, query, page);
  return { ...found, results: toListings(found.results, search.kind) };
}

export async function trendingTitles(
  context: Context,
  kind: TrendingKind,
  language?: string,
): Promise<Listing[]> {
  const found = await callTmdb(
    context,
    `/trending/${kind}/week`,
    language ? { language } : {},
    page,
  );
  return toListings(found.results, kind);
}

/** Mixed lists also hold people, who are left out. */
function toListings(entries: Entry[], kind: TrendingKind): Listing[] {
  return entries.flatMap((found) => {
    const type = kind === 'all' ? mediaTypes.find((known) => known === found.media_type) : kind;
    if (!type) return [];
    return { ...describe(found, type), id: found.id, vote_average: found.vote_average };
  });
}

function describe(found: Entry, type: MediaType): Omit<Listing, 'id'> {
  const year = Number.parseInt(found.release_date ?? found.first_air_date ?? '', 10);
  return {
    media_type: type,
    title: found.title ?? found.name ?? `TMDB ${found.id}`,
    year: year || undefined,
    overview: found.overview?.slice(0, MAX_OVERVIEW_LENGTH).toWellFormed(),
    poster_path: found.poster_path,
  };
}
