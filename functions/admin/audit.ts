import { catchUpChain } from '../../shared/audit/extend-chain.ts';
import { searchLog } from '../../shared/audit/search-log.ts';
import { verifyChain } from '../../shared/audit/verify-chain.ts';
import type { Handler } from '../../shared/http/handler.ts';
import type { auditRoutes } from '../../shared/routes/audit.ts';

type Routes = typeof auditRoutes;

export const auditLog: Handler<Routes['auditLog']> = async ({ query }, context) => {
  if (!query.cursor) await catchUpChain(context);
  return searchLog(context, query);
};

export const verifyAudit: Handler<Routes['verifyAudit']> = async ({ query }, context) => {
  if (!query.cursor) await catchUpChain(context);
  return verifyChain(context, query);
};
