import { useState } from 'preact/hooks';
import { client } from '../../app/client.ts';
import { withStepUp } from '../../app/step-up.ts';
import type { Enrolled } from '../../client/index.ts';
import { ActionButton } from '../../components/action-button.tsx';
import { Badge } from '../../components/badge.tsx';
import { Button } from '../../components/button.tsx';
import { DateText } from '../../components/date-text.tsx';
import { Row } from '../../components/rows.tsx';
import type { FactorRowProps } from './factor-changes.ts';
import { RemoveFactorDialog } from './remove-factor-dialog.tsx';
import { type Seed, TotpDialog } from './totp-dialog.tsx';

export function TotpRow({ security, onChange }: FactorRowProps) {
  const { totp } = security;
  const [seed, setSeed] = useState<Seed>();
  const [removing, setRemoving] = useState(false);
  const start = async () => setSeed(await withStepUp(client.security.startTotp));

  async function finish(enrolled: Enrolled) {
    setSeed(undefined);
    await onChange('Your authenticator app is set up.', enrolled);
  }

  async function remove() {
    await withStepUp(client.security.disableTotp);
    await onChange('Your authenticator app was removed.');
    setRemoving(false);
  }

  const verb = totp ? 'Replace' : 'Set up';
  const actions = (
    <>
      <ActionButton label={`${verb} authenticator app`} work={start}>
        {verb}
      </ActionButton>
      {totp && (
        <Button
          small
          variant="quiet"
          aria-label="Remove authenticator app"
          onClick={() => setRemoving(true)}
        >
          Remove
        </Button>
      )}
    </>
  );

  const dialogs = (
    <>
      {seed && (
        <TotpDialog
          seed={seed}
          replacing={!!totp}
          onEnrolled={finish}
          onClose={() => setSeed(undefined)}
        />
      )}
      {removing && (
        <RemoveFactorDialog
          security={security}
          title="Remove your authenticator app?"
          confirmLabel="Remove"
          onConfirm={remove}
          onClose={() => setRemoving(false)}
        >
          Its codes stop working.
        </RemoveFactorDialog>
      )}
    </>
  );

  return (
    <Row
      title="Authenticator app"
      badges={totp && <Badge tone="good">On</Badge>}
      actions={actions}
      below={dialogs}
    >
      {totp ? (
        <>
          Set up on <DateText iso={totp.enrolledAt} />
        </>
      ) : (
        'An app on your phone shows a new code every 30 seconds.'
      )}
    </Row>
  );
}
