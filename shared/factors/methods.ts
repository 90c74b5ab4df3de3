/** What an account can enrol. */
export const factorKinds = ['totp', 'passkey', 'email'] as const;

/** What can pass as a second factor. Recovery codes come with the first factor of any kind. */
export const factorMethods = [...factorKinds, 'recovery'] as const;

export type FactorKind = (typeof factorKinds)[number];
export type FactorMethod = (typeof factorMethods)[number];

export const TOTP_DIGITS = 6;
export const EMAIL_CODE_DIGITS = 8;
export const MAX_PASSKEY_NAME_LENGTH = 60;

/** Who must have a second factor. */
export const enrolmentRules = ['off', 'staff', 'all'] as const;
