import type { KnownNames } from '../../../shared/passwords/policy.ts';
import { client } from '../../app/client.ts';
import { enter } from '../../app/session.ts';
import { hasCode } from '../../client/index.ts';
import { Button } from '../../components/button.tsx';
import { Card } from '../../components/card.tsx';
import { ErrorNotice } from '../../components/error-notice.tsx';
import { Form } from '../../components/form.tsx';
import { KnownUsername } from '../../components/known-username.tsx';
import { NewPasswordField } from '../../components/new-password-field.tsx';
import { PasswordField } from '../../components/password-field.tsx';
import { toast } from '../../components/toast.tsx';
import { useFields } from '../../hooks/use-fields.ts';
import { usePasswordAttempt } from '../../hooks/use-password-attempt.ts';

interface Props extends KnownNames {
  onChange(): Promise<void>;
}

export function PasswordCard({ username, siteName, onChange }: Props) {
  const fields = useFields({ currentPassword: '', newPassword: '' });
  const attempt = usePasswordAttempt('That is not your current password.');

  async function change(form: HTMLFormElement) {
    try {
      enter(await client.account.changePassword(fields.values));
    } catch (error) {
      if (!hasCode(error, 'weak_password')) throw error;
      fields.refuse(form, { newPassword: error.detail });
      return;
    }
    fields.clear();
    toast('Your password was changed, and your other sessions have ended.');
    await onChange();
  }

  async function submit(form: HTMLFormElement) {
    const missing = fields.values.currentPassword ? undefined : 'Enter your current password.';
    if (fields.refuse(form, { currentPassword: missing })) return;
    await attempt.run(
      () => change(form),
      (wrong) => fields.refuse(form, { currentPassword: wrong }),
    );
  }

  return (
    <Card title="Password" icon="key" lead="Changing it signs you out everywhere else.">
      <Form label="Change password" onInput={client.warmUp} onSubmit={submit}>
        <KnownUsername username={username} />
        <PasswordField
          label="Current password"
          autocomplete="current-password"
          required
          {...fields.bind('currentPassword')}
        />
        <NewPasswordField
          label="New password"
          username={username}
          siteName={siteName}
          {...fields.bind('newPassword')}
        />
        <ErrorNotice error={attempt.error} />
        <div>
          <Button type="submit" variant="primary" busy={attempt.busy} inactive={attempt.mustWait}>
            Change password
          </Button>
        </div>
      </Form>
    </Card>
  );
}
