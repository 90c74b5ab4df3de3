import type { Handler } from '../../shared/http/handler.ts';
import type { feedRoutes } from '../../shared/routes/feeds.ts';
import { allRoutes } from '../../shared/routes/index.ts';
import { openApiDocument } from '../../shared/routes/openapi.ts';

export const health: Handler<typeof feedRoutes.health> = async (_request, context) => {
  await context.settings();
  return { status: 'healthy' };
};

export const openapi: Handler<typeof feedRoutes.openapi> = async (_request, { host }) =>
  openApiDocument(allRoutes, host.origin);
