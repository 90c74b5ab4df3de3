import type { Account, LinkSecret } from '../accounts/account.ts';
import type { FactorKind, FactorMethod } from './methods.ts';

export interface Totp {
  sealed: string;
  enrolledAt: number;
  /** The latest time step that was accepted. Neither it nor an earlier one works again. */
  lastStep: number;
}

export interface Passkey {
  /** Ours. The authenticator's own can be a kilobyte long. */
  id: string;
  credentialId: string;
  publicKey: string;
  counter: number;
  transports: string[];
  name: string;
  createdAt: number;
  lastUsedAt?: number | undefined;
}

/** Salted PBKDF2-SHA256. A used code is kept, with its time of use. */
export interface RecoveryCodes {
  salt: string;
  iterations: number;
  codes: { hash: string; usedAt?: number | undefined }[];
}

export interface TrustedBrowser extends LinkSecret {
  id: string;
  userAgent: string;
  address: string;
  createdAt: number;
  lastUsedAt: number;
}

/** Part of the account's item, so that using a code up is one conditional write. */
export interface Factors {
  /** Rises with every change, which voids whatever enrolment was begun before it. */
  version: number;
  totp?: Totp | undefined;
  /** Unconfirmed is not enrolled: nothing but the confirmation ever looks at this. */
  pendingTotp?: { sealed: string; sessionId: string; expiresAt: number } | undefined;
  passkeys: Passkey[];
  emailCodes?: boolean | undefined;
  /** The code that was sent last. */
  emailCode?: LinkSecret | undefined;
  /** The password was last set through the mailbox, which therefore cannot also be the factor. */
  mailboxSetPassword?: boolean | undefined;
  recovery?: RecoveryCodes | undefined;
  trustedBrowsers: TrustedBrowser[];
  /** The session that enrolled the first factor, and so counts as having passed it. */
  enrolledBy?: string | undefined;
}

export const NO_FACTORS: Factors = { version: 0, passkeys: [], trustedBrowsers: [] };

export function enrolledKinds({ factors }: Account): FactorKind[] {
  const kinds: FactorKind[] = [];
  if (factors.passkeys.length > 0) kinds.push('passkey');
  if (factors.totp) kinds.push('totp');
  if (factors.emailCodes) kinds.push('email');
  return kinds;
}

export function hasFactor(account: Account): boolean {
  return enrolledKinds(account).length > 0;
}

export function recoveryCodesLeft({ factors }: Account): number {
  return factors.recovery?.codes.filter(({ usedAt }) => !usedAt).length ?? 0;
}

/** What would be accepted now. It can be empty for an account that has a factor. */
export function usableMethods(account: Account): FactorMethod[] {
  // Email also resets the password, and one mailbox must never pass both steps.
  const methods: FactorMethod[] = enrolledKinds(account).filter(
    (kind) => kind !== 'email' || !account.factors.mailboxSetPassword,
  );
  return recoveryCodesLeft(account) > 0 ? [...methods, 'recovery'] : methods;
}

export function withFactors(account: Account, change: Partial<Factors>): Account {
  return { ...account, factors: { ...account.factors, ...change } };
}
