import type { Role } from '../accounts/roles.ts';

export interface User {
  id: string;
  name: string;
  role: Role;
}

/** Someone whose credential was checked for this request. */
export interface Caller {
  kind: 'household';
  user: User;
  token: string;
  expiresAt: number;
}
