import type { Handler } from '../../shared/http/handler.ts';
import { readLibrary } from '../../shared/media/library-store.ts';
import { findRequest } from '../../shared/media/request-store.ts';
import { searchTitles, trendingTitles } from '../../shared/media/tmdb/catalog.ts';
import type { requestRoutes } from '../../shared/routes/requests.ts';

type Routes = typeof requestRoutes;

export const catalog: Handler<Routes['catalog']> = async (_request, context) => {
  const settings = await context.settings();
  return { available: settings.isSet('tmdb.key'), languages: settings.get('tmdb.languages') };
};

export const search: Handler<Routes['search']> = async ({ body }, context) => {
  const { db } = context;
  const { query, media_type: kind = 'all', page = 1 } = body;
  const [found, movie, tv] = await Promise.all([
    searchTitles(context, { query, kind, page }),
    readLibrary(db, 'movie'),
    readLibrary(db, 'tv'),
  ]);

  const results = await Promise.all(
    found.results.map(async (listing) => {
      const { media_type, id } = listing;
      const request = await findRequest(db, { media_type, tmdb_id: id });
      return { ...listing, requested: !!request, in_library: { movie, tv }[media_type].has(id) };
    }),
  );
  return { ...found, results };
};

export const trending: Handler<Routes['trending']> = async ({ query }, context) => ({
  results: await trendingTitles(context, query.media_type ?? 'all'),
});
