import type { AccountRole } from '../../shared/accounts/roles.ts';
import { Badge } from './badge.tsx';

export const roleNames: Record<AccountRole, string> = {
  member: 'Member',
  moderator: 'Moderator',
  admin: 'Admin',
};

export const rolePowers: Record<AccountRole, string> = {
  member: 'A member makes requests and looks after their own account.',
  moderator: 'A moderator also manages members and everyone’s requests.',
  admin: 'An admin manages everything: users, roles, settings and tokens.',
};

export function RoleBadge({ of: role }: { of: AccountRole }) {
  return <Badge tone={role === 'member' ? 'neutral' : 'good'}>{roleNames[role]}</Badge>;
}
