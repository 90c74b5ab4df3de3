import { useState } from 'preact/hooks';
import { client } from '../../app/client.ts';
import { withStepUp } from '../../app/step-up.ts';
import type { ListedPasskey } from '../../client/index.ts';
import { Button } from '../../components/button.tsx';
import { DateText, TimeText } from '../../components/date-text.tsx';
import { Row } from '../../components/rows.tsx';
import { toast } from '../../components/toast.tsx';
import type { FactorRowProps } from './factor-changes.ts';
import { PasskeyNameDialog } from './passkey-name-dialog.tsx';
import { RemoveFactorDialog } from './remove-factor-dialog.tsx';

const transportNames = new Map([
  ['internal', 'Built in'],
  ['hybrid', 'Phone or tablet'],
  ['usb', 'USB'],
  ['nfc', 'NFC'],
  ['ble', 'Bluetooth'],
  ['smart-card', 'Smart card'],
]);

interface Props extends FactorRowProps {
  passkey: ListedPasskey;
  onRename(): Promise<void>;
}

export function PasskeyItem({ passkey, security, onChange, onRename }: Props) {
  const { id, name, transports, createdAt, lastUsedAt } = passkey;
  const [dialog, setDialog] = useState<'rename' | 'revoke'>();
  const close = () => setDialog(undefined);

  async function rename(newName: string) {
    await client.security.renamePasskey(id, newName);
    await onRename();
    close();
    toast(`The passkey is now called “${newName}”.`);
  }

  async function revoke() {
    await withStepUp((proof) => client.security.removePasskey(id, proof));
    await onChange(`The passkey “${name}” was revoked.`);
    close();
  }

  const actions = (
    <>
      <Button small aria-label={`Rename ${name}`} onClick={() => setDialog('rename')}>
        Rename
      </Button>
      <Button
        small
        variant="quiet"
        aria-label={`Revoke ${name}`}
        onClick={() => setDialog('revoke')}
      >
        Revoke
      </Button>
    </>
  );

  const dialogs = (
    <>
      {dialog === 'rename' && (
        <PasskeyNameDialog
          title="Rename passkey"
          submitLabel="Rename"
          name={name}
          onName={rename}
          onClose={close}
        />
      )}
      {dialog === 'revoke' && (
        <RemoveFactorDialog
          security={security}
          title={`Revoke “${name}”?`}
          confirmLabel="Revoke"
          onConfirm={revoke}
          onClose={close}
        >
          It stops working here, though its device may go on listing it.
        </RemoveFactorDialog>
      )}
    </>
  );

  return (
    <Row title={name} actions={actions} below={dialogs}>
      <p>{transports.map((one) => transportNames.get(one) ?? one).join(', ')}</p>
      <p>
        Added on <DateText iso={createdAt} />
      </p>
      <p>
        {lastUsedAt ? 'Last used ' : 'Not used yet'}
        {lastUsedAt && <TimeText iso={lastUsedAt} />}
      </p>
    </Row>
  );
}
