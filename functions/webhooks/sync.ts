import type { Handler } from '../../shared/http/handler.ts';
import { syncLibrary } from '../../shared/media/sync-library.ts';
import type { webhookRoutes } from '../../shared/routes/webhooks.ts';

export const sync: Handler<typeof webhookRoutes.sync> = async ({ query, body }, context) => {
  const { media_type, clear = false } = query;
  const { synced, marked } = await syncLibrary(context, { type: media_type, titles: body, clear });
  return { status: 'success', synced, marked_as_added: marked, media_type };
};
