import { isAtLeast } from '../../shared/accounts/roles.ts';
import type { User } from '../client/index.ts';
import type { PageEntry } from './pages.ts';

export function mayOpen(user: User | undefined, { access }: PageEntry): boolean {
  return access === 'anyone' || (user !== undefined && isAtLeast(user.role, access));
}
