import { httpFunction } from '../../shared/http/http-function.ts';
import { feedRoutes } from '../../shared/routes/feeds.ts';
import { allRoutes } from '../../shared/routes/index.ts';
import { health, openapi } from './about.ts';
import { radarr, sonarr } from './lists.ts';

export const { handler, createHandler } = httpFunction(
  feedRoutes,
  { radarr, sonarr, health, openapi },
  allRoutes,
);
