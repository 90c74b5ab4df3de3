import type { Account } from '../../shared/accounts/account.ts';
import { findAccountByName } from '../../shared/accounts/name-claims.ts';
import { EMAIL_RULE, isEmail } from '../../shared/accounts/names.ts';
import { type AccountRole, accountRoles } from '../../shared/accounts/roles.ts';
import { findAccount } from '../../shared/accounts/store.ts';
import type { Context } from '../../shared/runtime/context.ts';
import { fold } from '../../shared/text/lines.ts';
import { OperatorError } from '../operator-error.ts';
import type { Invocation } from './command.ts';

/** Opens the installation and finds the user that the first argument names: by name, email or id. */
export async function openUser({
  open,
  args: [name = ''],
}: Invocation): Promise<{ context: Context; account: Account }> {
  const context = (await open()).newContext();
  const byId = /^[0-9a-f]{32}$/.test(name) ? await findAccount(context.db, name) : undefined;
  const account = byId ?? (await findAccountByName(context.db, name));
  if (account) return { context, account };
  throw new OperatorError(`There is no user "${name}". "postern user list" shows who there is.`);
}

export function parseRole(typed = ''): AccountRole {
  const role = accountRoles.find((known) => known === fold(typed));
  if (role) return role;
  throw new OperatorError(`The role must be one of: ${accountRoles.join(', ')}.`);
}

export function parseEmail(typed = ''): string {
  const email = typed.trim().normalize('NFC');
  if (isEmail(email)) return email;
  throw new OperatorError(`The email address ${EMAIL_RULE}.`);
}

export function textFlag({ flags }: Invocation, name: string): string | undefined {
  const value = flags[name];
  return typeof value === 'string' ? value : undefined;
}
