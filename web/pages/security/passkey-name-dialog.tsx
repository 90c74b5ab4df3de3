import { MAX_PASSKEY_NAME_LENGTH } from '../../../shared/factors/methods.ts';
import { countCharacters, isPrintableLine } from '../../../shared/text/lines.ts';
import { Dialog } from '../../components/dialog.tsx';
import { DialogForm } from '../../components/dialog-form.tsx';
import { Field } from '../../components/field.tsx';
import { useAction } from '../../hooks/use-action.ts';
import { useFields } from '../../hooks/use-fields.ts';

interface Props {
  title: string;
  submitLabel: string;
  name?: string;
  onName(name: string): Promise<unknown>;
  onClose(): void;
}

export function PasskeyNameDialog({ title, submitLabel, name = '', onName, onClose }: Props) {
  const fields = useFields({ name });
  const action = useAction();

  async function submit(form: HTMLFormElement) {
    const typed = fields.values.name.trim().normalize('NFC');
    if (!fields.refuse(form, { name: nameFault(typed) })) await action.run(() => onName(typed));
  }

  return (
    <Dialog title={title} onClose={onClose}>
      <DialogForm submitLabel={submitLabel} action={action} onSubmit={submit} onCancel={onClose}>
        <Field
          label="Passkey name"
          autocomplete="off"
          required
          hint="To tell it from others, such as “Phone” or “Blue security key”."
          {...fields.bind('name')}
        />
      </DialogForm>
    </Dialog>
  );
}

/** Checked here, because by the time the server refuses a name the device has made the passkey. */
function nameFault(name: string): string | undefined {
  if (!name) return 'Enter a name.';
  if (countCharacters(name) > MAX_PASSKEY_NAME_LENGTH) {
    return `Use at most ${MAX_PASSKEY_NAME_LENGTH} characters.`;
  }
  return isPrintableLine(name) ? undefined : 'Leave out tabs and other invisible characters.';
}
