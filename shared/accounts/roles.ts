/** From least to most trusted. `guest` is everyone who signed in with the household password. */
export const roles = ['guest', 'member', 'moderator', 'admin'] as const;

export type Role = (typeof roles)[number];

export function isAtLeast(role: Role, needed: Role): boolean {
  return roles.indexOf(role) >= roles.indexOf(needed);
}

export function isStaff(role: Role): boolean {
  return isAtLeast(role, 'moderator');
}
