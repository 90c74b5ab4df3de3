import { useEffect } from 'preact/hooks';
import type { User } from '../client/index.ts';
import { Dialog } from '../components/dialog.tsx';
import { DialogForm } from '../components/dialog-form.tsx';
import { KnownUsername } from '../components/known-username.tsx';
import { PasswordField } from '../components/password-field.tsx';
import { useStore } from '../hooks/store.ts';
import { useFields } from '../hooks/use-fields.ts';
import { usePasswordAttempt } from '../hooks/use-password-attempt.ts';
import { client } from './client.ts';
import { enter } from './session.ts';
import { type StepUpPrompt, stepUpStore } from './step-up.ts';

export function StepUpDialog({ user }: { user: User }) {
  const prompt = useStore(stepUpStore);
  return prompt ? <Question user={user} prompt={prompt} /> : null;
}

function Question({ user, prompt }: { user: User; prompt: StepUpPrompt }) {
  const fields = useFields({ password: '' });
  const attempt = usePasswordAttempt('That password is not right.');
  const cancel = () => prompt.settle(false);

  useEffect(() => {
    client.warmUp();
    // An action must not outlive its page, or be carried out by whoever signs in next.
    return () => prompt.settle(false);
  }, [prompt]);

  async function submit(form: HTMLFormElement) {
    const { password } = fields.values;
    if (fields.refuse(form, { password: password ? undefined : 'Enter your password.' })) return;
    await attempt.run(
      async () => {
        enter(await client.signInAgain(password));
        prompt.settle(true);
      },
      (wrong) => fields.refuse(form, { password: wrong }),
    );
  }

  return (
    <Dialog title="Confirm that it is you" onClose={cancel}>
      <p class="muted">
        This needs a recent sign-in. Enter the password of <bdi>{user.name}</bdi> to carry on.
      </p>
      <DialogForm submitLabel="Confirm" action={attempt} onSubmit={submit} onCancel={cancel}>
        <KnownUsername username={user.name} />
        <PasswordField
          label="Your password"
          autocomplete="current-password"
          required
          {...fields.bind('password')}
        />
      </DialogForm>
    </Dialog>
  );
}
