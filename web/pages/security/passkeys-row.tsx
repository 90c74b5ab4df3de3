import { useRef, useState } from 'preact/hooks';
import { client } from '../../app/client.ts';
import { withStepUp } from '../../app/step-up.ts';
import { hasCode, type PasskeyObstacle, type PasskeyOptions } from '../../client/index.ts';
import { OPTIONS_FRESH_FOR } from '../../client/passkeys/autofill.ts';
import { Badge } from '../../components/badge.tsx';
import { Button } from '../../components/button.tsx';
import { Row } from '../../components/rows.tsx';
import type { FactorRowProps } from './factor-changes.ts';
import { PasskeyItem } from './passkey-item.tsx';
import { PasskeyNameDialog } from './passkey-name-dialog.tsx';

interface Props extends FactorRowProps {
  obstacle: PasskeyObstacle | undefined;
  onRename(): Promise<void>;
}

export function PasskeysRow({ obstacle, ...props }: Props) {
  const { passkeys } = props.security;
  const [adding, setAdding] = useState(false);

  const add = !obstacle && (
    <Button small aria-label="Add a passkey" onClick={() => setAdding(true)}>
      Add
    </Button>
  );
  const below = (
    <>
      {passkeys.length > 0 && (
        <ul class="rows passkey-list">
          {passkeys.map((passkey) => (
            <PasskeyItem key={passkey.id} passkey={passkey} {...props} />
          ))}
        </ul>
      )}
      {adding && <AddPasskeyDialog onChange={props.onChange} onClose={() => setAdding(false)} />}
    </>
  );

  return (
    <Row
      title="Passkeys"
      badges={passkeys.length > 0 && <Badge tone="good">On</Badge>}
      actions={add}
      below={below}
    >
      {obstacle?.detail ??
        'Your fingerprint, face, PIN or security key. One also signs you in alone.'}
    </Row>
  );
}

function AddPasskeyDialog({ onChange, onClose }: Pick<Props, 'onChange'> & { onClose(): void }) {
  // Kept, so that closing the browser's prompt by mistake does not cost another proof.
  const begun = useRef<{ options: PasskeyOptions; staleAt: number } | undefined>(undefined);

  async function add(name: string) {
    if (!begun.current || Date.now() >= begun.current.staleAt) {
      const { options } = await withStepUp(client.security.startPasskey);
      begun.current = { options, staleAt: Date.now() + OPTIONS_FRESH_FOR };
    }
    try {
      const enrolled = await client.security.addPasskey({ name, options: begun.current.options });
      onClose();
      await onChange(`The passkey “${name}” was added.`, enrolled);
    } catch (error) {
      if (hasCode(error, 'ticket_expired')) begun.current = undefined;
      throw error;
    }
  }

  return (
    <PasskeyNameDialog
      title="Add a passkey"
      submitLabel="Create passkey"
      onName={add}
      onClose={onClose}
    />
  );
}
