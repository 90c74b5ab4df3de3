import { MAX_NAME_LENGTH } from '../../../shared/household/protocol.ts';
import { countCharacters, isPrintableLine } from '../../../shared/text/lines.ts';
import { client } from '../../app/client.ts';
import { enter } from '../../app/session.ts';
import { Button } from '../../components/button.tsx';
import { ErrorNotice } from '../../components/error-notice.tsx';
import { Field } from '../../components/field.tsx';
import { Form } from '../../components/form.tsx';
import { PasswordField } from '../../components/password-field.tsx';
import { useFields } from '../../hooks/use-fields.ts';
import { usePasswordAttempt } from '../../hooks/use-password-attempt.ts';

export function HouseholdForm() {
  const fields = useFields({ name: '', password: '' });
  const attempt = usePasswordAttempt();

  async function submit(form: HTMLFormElement) {
    const { name, password } = fields.values;
    const refused = fields.refuse(form, {
      name: nameFault(name),
      password: password ? undefined : 'Enter the household password.',
    });
    if (refused) return;
    await attempt.run(
      async () => enter(await client.signInToHousehold({ name, password })),
      (wrong) => fields.refuse(form, { password: wrong }),
    );
  }

  return (
    <Form label="Household sign-in" onSubmit={submit}>
      <Field
        label="Your name"
        autocomplete="username"
        autocapitalize="words"
        spellcheck={false}
        required
        hint="Shown beside your requests. Use the same one each time."
        {...fields.bind('name')}
      />
      <PasswordField
        label="Household password"
        autocomplete="current-password"
        required
        {...fields.bind('password')}
      />
      <ErrorNotice error={attempt.error} />
      <Button type="submit" variant="primary" busy={attempt.busy} inactive={attempt.mustWait}>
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
