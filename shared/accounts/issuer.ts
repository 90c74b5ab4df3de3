import type { User } from '../sessions/caller.ts';
import type { Database } from '../storage/database.ts';
import { toUser } from './account.ts';
import { type AccountRole, mayManage } from './roles.ts';
import { findAccount } from './store.ts';

/** Whoever can run a command holds the root secret, and so may do all that an admin may. */
export const OPERATOR: User = { id: 'command-line', name: 'The owner', role: 'admin' };

/**
 * Who made a link, if they could still make it today. A link is only as good as that, or an admin
 * who was removed could come back through one that they made beforehand.
 */
export async function standingIssuer(
  db: Database,
  issuerId: string,
  over: AccountRole,
): Promise<User | undefined> {
  if (issuerId === OPERATOR.id) return OPERATOR;
  const issuer = await findAccount(db, issuerId);
  return issuer && !issuer.disabled && mayManage(issuer.role, over) ? toUser(issuer) : undefined;
}
