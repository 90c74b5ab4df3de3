import { client } from '../../app/client.ts';
import { withStepUp } from '../../app/step-up.ts';
import { Dialog } from '../../components/dialog.tsx';
import { DialogForm } from '../../components/dialog-form.tsx';
import { EmailField, emailFault } from '../../components/email-field.tsx';
import { useAction } from '../../hooks/use-action.ts';
import { useFields } from '../../hooks/use-fields.ts';

interface Props {
  onSent(email: string): Promise<void>;
  onClose(): void;
}

export function EmailDialog({ onSent, onClose }: Props) {
  const fields = useFields({ email: '' });
  const action = useAction();

  async function submit(form: HTMLFormElement) {
    const email = fields.values.email.trim();
    if (fields.refuse(form, { email: emailFault(email) })) return;
    await action.run(async () => {
      await withStepUp((proof) => client.account.changeEmail(email, proof));
      await onSent(email);
    });
  }

  return (
    <Dialog title="Your email address" onClose={onClose}>
      <DialogForm submitLabel="Send link" action={action} onSubmit={submit} onCancel={onClose}>
        <EmailField
          label="New email address"
          required
          hint="It takes effect when you open the link that is sent to it."
          {...fields.bind('email')}
        />
      </DialogForm>
    </Dialog>
  );
}
