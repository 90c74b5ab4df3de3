import { useState } from 'preact/hooks';
import { MAX_NAME_LENGTH } from '../../../shared/household/protocol.ts';
import { countCharacters, isPrintableLine } from '../../../shared/text/lines.ts';
import { client } from '../../app/client.ts';
import { enter } from '../../app/session.ts';
import { hasCode, type PosternError } from '../../client/index.ts';
import { Button } from '../../components/button.tsx';
import { ErrorNotice } from '../../components/error-notice.tsx';
import { Field, focusField } from '../../components/field.tsx';
import { Form } from '../../components/form.tsx';
import { PasswordField } from '../../components/password-field.tsx';
import { useAction } from '../../hooks/use-action.ts';
import { useWait } from '../../hooks/use-wait.ts';

const WARN_AT_ATTEMPTS_LEFT = 2;

export function HouseholdForm() {
  const [name, setName] = useState('');
  const [password, setPassword] = useState('');
  const [faults, setFaults] = useState<{ name?: string; password?: string }>({});
  const signIn = useAction();
  const mustWait = useWait(signIn.error) > 0 && hasCode(signIn.error, 'rate_limited');

  async function submit(form: HTMLFormElement) {
    const found = {
      name: nameFault(name),
      password: password ? undefined : 'Enter the household password.',
    };
    setFaults(found);
    if (found.name || found.password) return focusField(form, found.name ? 'name' : 'password');

    await signIn.run(async () => {
      try {
        enter(await client.signInToHousehold({ name, password }));
      } catch (error) {
        if (!hasCode(error, 'invalid_credentials')) throw error;
        setFaults({ password: describeWrongPassword(error) });
        focusField(form, 'password');
      }
    });
  }

  return (
    <Form label="Household sign-in" onSubmit={submit}>
      <Field
        label="Your name"
        name="name"
        autocomplete="username"
        autocapitalize="words"
        spellcheck={false}
        required
        hint="Shown beside your requests. Use the same one each time."
        value={name}
        error={faults.name}
        onValue={(value) => {
          setName(value);
          setFaults((old) => ({ ...old, name: undefined }));
        }}
      />
      <PasswordField
        label="Household password"
        name="password"
        autocomplete="current-password"
        required
        value={password}
        error={faults.password}
        onValue={(value) => {
          setPassword(value);
          setFaults((old) => ({ ...old, password: undefined }));
        }}
      />
      <ErrorNotice error={signIn.error} />
      <Button type="submit" variant="primary" busy={signIn.busy} inactive={mustWait}>
        Sign in
      </Button>
    </Form>
  );
}

function nameFault(typed: string): string | undefined {
  const name = typed.trim().normalize('NFC');
  if (!name) return 'Enter your name.';
  if (countCharacters(name) > MAX_NAME_LENGTH) return `Use at most ${MAX_NAME_LENGTH} characters.`;
  return isPrintableLine(name) ? undefined : 'Leave out tabs and other invisible characters.';
}

function describeWrongPassword({ detail, attemptsLeft: left }: PosternError): string {
  if (left === undefined || left > WARN_AT_ATTEMPTS_LEFT) return detail;
  if (left === 0) return `${detail} That was the last try for now.`;
  return `${detail} ${left} more ${left === 1 ? 'try' : 'tries'} before you have to wait.`;
}
