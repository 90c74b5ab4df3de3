import type { Enrolled, Security } from '../../client/index.ts';

/** What each row of factors is given. */
export interface FactorRowProps {
  security: Security;
  /** After a factor was added, replaced or removed. `report` says which, as a sentence. */
  onChange(report: string, enrolled?: Enrolled): Promise<void>;
}

export function countFactors({ totp, passkeys, emailCodes }: Security): number {
  return passkeys.length + (totp ? 1 : 0) + (emailCodes === 'off' ? 0 : 1);
}
