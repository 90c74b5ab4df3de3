import { httpFunction } from '../../shared/http/http-function.ts';
import { webhookRoutes } from '../../shared/routes/webhooks.ts';
import { plex } from './plex.ts';
import { sync } from './sync.ts';

export const { handler, createHandler } = httpFunction(webhookRoutes, { plex, sync });
