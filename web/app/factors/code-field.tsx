import { EMAIL_CODE_DIGITS, TOTP_DIGITS } from '../../../shared/factors/methods.ts';
import type { FactorMethod } from '../../client/index.ts';
import { Field, type FieldProps } from '../../components/field.tsx';

export type CodeMethod = Exclude<FactorMethod, 'passkey'>;

const kinds: Record<CodeMethod, { label: string; hint: string; digits?: number }> = {
  totp: {
    label: 'Authenticator code',
    hint: `The ${TOTP_DIGITS} digits that your authenticator app shows.`,
    digits: TOTP_DIGITS,
  },
  email: {
    label: 'Email code',
    hint: `The ${EMAIL_CODE_DIGITS} digits in the latest email.`,
    digits: EMAIL_CODE_DIGITS,
  },
  recovery: { label: 'Recovery code', hint: 'One of the codes that you saved. Each works once.' },
};

/** It has no `maxLength`, which would cut off a code that is pasted with spaces in it. */
export function CodeField({
  method,
  ...field
}: Omit<FieldProps, 'label'> & { method: CodeMethod }) {
  const { label, hint, digits } = kinds[method];
  return (
    <Field
      label={label}
      hint={hint}
      inputMode={digits ? 'numeric' : 'text'}
      autocomplete="one-time-code"
      autocapitalize="characters"
      autocorrect="off"
      spellcheck={false}
      required
      {...field}
    />
  );
}

/** A slip that is caught here does not count as a wrong guess. */
export function codeFault(method: CodeMethod, typed: string): string | undefined {
  const { digits } = kinds[method];
  if (!digits) return typed.trim() ? undefined : 'Enter a recovery code.';
  return typed.match(/\p{Nd}/gu)?.length === digits ? undefined : `Enter the ${digits} digits.`;
}
