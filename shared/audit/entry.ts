/** Who did what to whom, when and from where. People are named by id, which a rename cannot change. */
export interface AuditEntry {
  id: string;
  at: number;
  event: string;
  user?: string | undefined;
  actor?: string | undefined;
  address?: string | undefined;
  details: Record<string, string | number | boolean | undefined>;
}

/** Sorts by time, as text. */
export function timeOrder({ at, id }: Pick<AuditEntry, 'at' | 'id'>): string {
  return `${`${at}`.padStart(14, '0')}#${id}`;
}
