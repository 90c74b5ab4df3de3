import type { Context } from '../runtime/context.ts';
import type { JobsHost } from '../runtime/host.ts';
import { errorFields } from '../runtime/log.ts';
import { trendingFileName, trendingKinds } from './titles.ts';
import { trendingTitles } from './tmdb/catalog.ts';

/** Writes each trending file. One that fails keeps yesterday's content and stops no other. */
export async function publishTrending(
  context: Context,
  publishJson: JobsHost['publishJson'],
): Promise<void> {
  const settings = await context.settings();
  if (!settings.isSet('tmdb.key')) return;

  const lists = settings
    .get('tmdb.languages')
    .flatMap((language) => trendingKinds.map((kind) => ({ kind, language })));
  const outcomes = await Promise.allSettled(
    lists.map(async ({ kind, language }) => {
      const results = await trendingTitles(context, kind, language);
      await publishJson(trendingFileName(kind, language), JSON.stringify({ results }));
    }),
  );

  const failures = outcomes.filter((outcome) => outcome.status === 'rejected');
  for (const { reason } of failures) context.log('error', 'trending_failed', errorFields(reason));
  if (failures.length > 0) {
    throw new Error(`${failures.length} of ${lists.length} trending files were not written`);
  }
  context.log('info', 'trending_published', { files: lists.length });
}
