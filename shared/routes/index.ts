import { accountRoutes } from './account.ts';
import { adminRoutes } from './admin.ts';
import { authRoutes } from './auth.ts';
import { feedRoutes } from './feeds.ts';
import { requestRoutes } from './requests.ts';
import type { Route, RouteTable } from './route.ts';
import { webhookRoutes } from './webhooks.ts';

/** Which function serves which routes. Functions are split by the privileges that they need. */
export const routesByFunction = {
  auth: authRoutes,
  account: accountRoutes,
  admin: adminRoutes,
  requests: requestRoutes,
  feeds: feedRoutes,
  webhooks: webhookRoutes,
} as const satisfies Record<string, RouteTable>;

export type HttpFunctionName = keyof typeof routesByFunction;

export const httpFunctionNames = Object.keys(routesByFunction) as HttpFunctionName[];

/** The least privileged function answers what matches no route: 404, 405 and CORS preflights. */
export const FALLBACK_FUNCTION: HttpFunctionName = 'feeds';

export interface ServedRoute extends Route {
  name: string;
  servedBy: HttpFunctionName;
}

export const allRoutes: ServedRoute[] = httpFunctionNames.flatMap((servedBy) =>
  Object.entries<Route>(routesByFunction[servedBy]).map(([name, route]) => ({
    ...route,
    name,
    servedBy,
  })),
);

/** The first segments of all paths, such as `api`. The edge sends these to the API. */
export const apiPrefixes = [...new Set(allRoutes.map(({ path }) => path.split('/')[1]))];
