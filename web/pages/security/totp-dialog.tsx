import { client } from '../../app/client.ts';
import { CodeField, codeFault } from '../../app/factors/code-field.tsx';
import { type Answer, type Enrolled, hasCode } from '../../client/index.ts';
import { CopyField } from '../../components/copy-field.tsx';
import { Dialog } from '../../components/dialog.tsx';
import { DialogForm } from '../../components/dialog-form.tsx';
import { useAction } from '../../hooks/use-action.ts';
import { useFields } from '../../hooks/use-fields.ts';
import { QrCode } from './qr-code.tsx';

export type Seed = Answer<'POST /api/account/totp'>;

interface Props {
  seed: Seed;
  replacing: boolean;
  onEnrolled(enrolled: Enrolled): Promise<void>;
  onClose(): void;
}

export function TotpDialog({ seed, replacing, onEnrolled, onClose }: Props) {
  const fields = useFields({ code: '' });
  const action = useAction();

  async function submit(form: HTMLFormElement) {
    const { code } = fields.values;
    if (fields.refuse(form, { code: codeFault('totp', code) })) return;
    await action.run(async () => {
      try {
        await onEnrolled(await client.security.confirmTotp(code));
      } catch (error) {
        if (!hasCode(error, 'invalid_code')) throw error;
        fields.refuse(form, { code: error.detail });
      }
    });
  }

  return (
    <Dialog title="Set up an authenticator app" onClose={onClose}>
      <p class="muted">
        Scan this with the app, or <a href={seed.uri}>open it on this device</a>.
        {replacing && ' Your present app works until you confirm the new one.'}
      </p>
      <QrCode text={seed.uri} label="QR code for your authenticator app" />
      <div class="field">
        <p class="field-label">Or enter this key</p>
        <CopyField label="key" text={seed.secret} grouped />
      </div>
      <DialogForm submitLabel="Confirm" action={action} onSubmit={submit} onCancel={onClose}>
        <CodeField method="totp" {...fields.bind('code')} />
      </DialogForm>
    </Dialog>
  );
}
