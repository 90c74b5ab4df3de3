import { isEmail } from '../../shared/accounts/names.ts';
import { Field, type FieldProps } from './field.tsx';

/** Not `type="email"`, which rewrites international domains and would miss the stored address. */
export function EmailField(props: FieldProps) {
  return (
    <Field
      inputMode="email"
      autocomplete="email"
      autocapitalize="none"
      autocorrect="off"
      spellcheck={false}
      {...props}
    />
  );
}

export function emailFault(typed: string): string | undefined {
  return isEmail(typed.trim().normalize('NFC'))
    ? undefined
    : 'Enter one address, such as name@example.com.';
}
