import type { Handler } from '../../shared/http/handler.ts';
import { readLibrary } from '../../shared/media/library-store.ts';
import { listRequests, type MediaRequest } from '../../shared/media/request-store.ts';
import { mayWithdraw, requestTitle, withdrawRequest } from '../../shared/media/requests.ts';
import type { requestRoutes } from '../../shared/routes/requests.ts';
import type { User } from '../../shared/sessions/caller.ts';
import { toIso } from '../../shared/time/units.ts';

type Routes = typeof requestRoutes;

export const create: Handler<Routes['create']> = ({ body, caller }, context) =>
  requestTitle(context, caller.user, body);

export const withdraw: Handler<Routes['withdraw']> = ({ params, caller }, context) =>
  withdrawRequest(context, caller.user, params);

export const list: Handler<Routes['list']> = async ({ query, caller }, { db }) => {
  const requests = await listRequests(db, query.media_type);
  return { requests: requests.map((request) => present(request, caller.user)) };
};

export const libraryStatus: Handler<Routes['libraryStatus']> = async ({ caller }, { db }) => {
  const [movie, tv, requests] = await Promise.all([
    readLibrary(db, 'movie'),
    readLibrary(db, 'tv'),
    listRequests(db),
  ]);
  const pending = requests.filter(({ addedAt }) => !addedAt);
  return {
    library: { movie: [...movie], tv: [...tv] },
    requests: pending.map((request) => present(request, caller.user)),
  };
};

function present(request: MediaRequest, viewer: User) {
  return {
    ...request,
    requested_by: request.requester?.name,
    created_at: toIso(request.createdAt),
    added_at: request.addedAt ? toIso(request.addedAt) : undefined,
    can_withdraw: mayWithdraw(viewer, request),
  };
}
