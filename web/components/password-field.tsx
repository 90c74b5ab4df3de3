import { useState } from 'preact/hooks';
import { Button } from './button.tsx';
import { Field, type FieldProps } from './field.tsx';

type Props = FieldProps & { autocomplete: 'current-password' | 'new-password' };

export function PasswordField(props: Props) {
  const [shown, setShown] = useState(false);
  const verb = shown ? 'Hide' : 'Show';
  return (
    <Field
      {...props}
      type={shown ? 'text' : 'password'}
      autocapitalize="none"
      autocorrect="off"
      // Some spelling checkers send the text to a server.
      spellcheck={false}
      after={
        <Button
          small
          variant="quiet"
          aria-label={`${verb} password`}
          onClick={() => setShown(!shown)}
        >
          {verb}
        </Button>
      }
    />
  );
}
