export const accountRoles = ['member', 'moderator', 'admin'] as const;

/** From least to most trusted. `guest` is everyone who signed in with the household password. */
export const roles = ['guest', ...accountRoles] as const;

export type AccountRole = (typeof accountRoles)[number];
export type Role = (typeof roles)[number];

export function isAtLeast(role: Role, needed: Role): boolean {
  return roles.indexOf(role) >= roles.indexOf(needed);
}

export function isStaff(role: Role): boolean {
  return isAtLeast(role, 'moderator');
}

/** An admin manages everyone, a moderator members only. */
export function mayManage(actor: Role, subject: AccountRole): boolean {
  return actor === 'admin' || (actor === 'moderator' && subject === 'member');
}
