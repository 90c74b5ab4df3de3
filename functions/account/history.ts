import { historyOf } from '../../shared/audit/history.ts';
import { withNames } from '../../shared/audit/search-log.ts';
import type { Handler } from '../../shared/http/handler.ts';
import type { historyRoutes } from '../../shared/routes/audit.ts';

export const history: Handler<typeof historyRoutes.history> = async (
  { caller, query },
  context,
) => {
  const { id } = caller.account;
  const { entries, cursor } = await historyOf(context, id, query.cursor);
  // Where staff were when they acted is not the user's to know.
  const shown = entries.map((entry) =>
    entry.actor && entry.actor !== id ? { ...entry, address: undefined } : entry,
  );
  return { entries: await withNames(context.db, shown), cursor };
};
