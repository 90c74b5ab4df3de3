import type { Account } from '../../shared/accounts/account.ts';
import { deleteAccount } from '../../shared/accounts/delete-account.ts';
import { pageOfAccounts } from '../../shared/accounts/directory.ts';
import * as manage from '../../shared/accounts/manage.ts';
import type { Handler } from '../../shared/http/handler.ts';
import { makeResetLink } from '../../shared/passwords/reset-links.ts';
import type { adminRoutes } from '../../shared/routes/admin.ts';
import { requireRecentSignIn } from '../../shared/sessions/step-up.ts';
import { toIso } from '../../shared/time/units.ts';

type Routes = typeof adminRoutes;

export const users: Handler<Routes['users']> = async ({ query }, { db }) => {
  const { accounts, cursor } = await pageOfAccounts(db, query);
  return { users: accounts.map(present), cursor };
};

export const changeRole: Handler<Routes['changeRole']> = async (
  { caller, params, body },
  context,
) => {
  if (body.role === 'admin') requireRecentSignIn(context, caller);
  return present(await manage.changeRole(context, caller.user, params.id, body.role));
};

export const setDisabled: Handler<Routes['setDisabled']> = async (
  { caller, params, body },
  context,
) => {
  if (!body.disabled) requireRecentSignIn(context, caller);
  return present(await manage.setDisabled(context, caller.user, params.id, body.disabled));
};

export const deleteUser: Handler<Routes['deleteUser']> = async ({ caller, params }, context) => {
  await deleteAccount(context, caller.user, params.id);
  return { success: true };
};

export const endSessions: Handler<Routes['endSessions']> = async ({ caller, params }, context) => {
  await manage.endAllSessions(context, caller.user, params.id);
  return { success: true };
};

export const resetLink: Handler<Routes['resetLink']> = async ({ caller, params }, context) => {
  const { link, expiresAt } = await makeResetLink(context, caller.user, params.id);
  return { link, expiresAt: toIso(expiresAt) };
};

function present({ id, username, email, role, disabled, createdAt, lastSignInAt }: Account) {
  return {
    id,
    username,
    email,
    role,
    disabled,
    createdAt: toIso(createdAt),
    lastSignInAt: lastSignInAt ? toIso(lastSignInAt) : undefined,
  };
}
