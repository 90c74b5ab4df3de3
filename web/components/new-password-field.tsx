import './new-password-field.css';
import { useEffect, useState } from 'preact/hooks';
import {
  findPasswordFault,
  type KnownNames,
  type PasswordFault,
  passwordFaults,
} from '../../shared/passwords/policy.ts';
import { client } from '../app/client.ts';
import type { FieldProps } from './field.tsx';
import { Icon } from './icon.tsx';
import { PasswordField } from './password-field.tsx';
import { type Tone, toneIcons } from './tone.ts';

type Props = Pick<FieldProps, 'label' | 'name' | 'value' | 'error'> &
  KnownNames & { onValue(value: string): void };

/**
 * Advises as the person types. Pwned Passwords is asked only when the form is sent: a question for
 * each keystroke would spell the password out to it.
 */
export function NewPasswordField({ username, siteName, onValue, ...field }: Props) {
  const [fault, setFault] = useState<PasswordFault | undefined>('too_short');

  useEffect(() => {
    let isLatest = true;
    findPasswordFault(field.value, { username, siteName }).then(
      (found) => isLatest && setFault(found),
      // Without the list of common passwords there is no verdict. Sending the form will say why.
      () => isLatest && setFault('too_short'),
    );
    return () => {
      isLatest = false;
    };
  }, [field.value, username, siteName]);

  const tone = toneOf(fault);
  const advice = (
    <span class="password-advice" data-tone={tone} aria-live="polite">
      <Icon name={toneIcons[tone]} />
      {fault ? passwordFaults[fault] : 'Long enough, and not a common password.'}
    </span>
  );

  return (
    <PasswordField
      {...field}
      autocomplete="new-password"
      required
      hint={field.error ? undefined : advice}
      onValue={(value) => {
        client.warmUp();
        onValue(value);
      }}
    />
  );
}

/** Every password is too short at first, which is no cause for alarm. */
function toneOf(fault: PasswordFault | undefined): Tone {
  if (!fault) return 'good';
  return fault === 'too_short' ? 'neutral' : 'warning';
}
