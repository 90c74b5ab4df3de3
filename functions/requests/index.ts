import { httpFunction } from '../../shared/http/http-function.ts';
import { requestRoutes } from '../../shared/routes/requests.ts';
import { catalog, search, trending } from './catalog.ts';
import { connections } from './connections.ts';
import { create, libraryStatus, list, withdraw } from './requests.ts';

export const { handler, createHandler } = httpFunction(requestRoutes, {
  create,
  withdraw,
  list,
  libraryStatus,
  catalog,
  search,
  trending,
  connections,
});
