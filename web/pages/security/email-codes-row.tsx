import { useState } from 'preact/hooks';
import { client } from '../../app/client.ts';
import { withStepUp } from '../../app/step-up.ts';
import type { Security } from '../../client/index.ts';
import { ActionButton } from '../../components/action-button.tsx';
import { Badge } from '../../components/badge.tsx';
import { Row } from '../../components/rows.tsx';
import type { FactorRowProps } from './factor-changes.ts';
import { RemoveFactorDialog } from './remove-factor-dialog.tsx';

interface Props extends FactorRowProps {
  /** Whether this site can send email. */
  canSend: boolean;
}

export function EmailCodesRow({ security, canSend, onChange }: Props) {
  const { emailCodes: state, email } = security;
  const [asking, setAsking] = useState(false);
  const isOff = state === 'off';

  async function turnOn() {
    await onChange('Email codes are on.', await withStepUp(client.security.enableEmailCodes));
  }

  async function turnOff() {
    await withStepUp(client.security.disableEmailCodes);
    await onChange('Email codes are off.');
    setAsking(false);
  }

  const verb = isOff ? 'Turn on' : 'Turn off';
  const toggle = (!isOff || (canSend && email)) && (
    <ActionButton label={`${verb} email codes`} work={isOff ? turnOn : async () => setAsking(true)}>
      {verb}
    </ActionButton>
  );
  const badge =
    state === 'paused' ? <Badge tone="warning">Paused</Badge> : <Badge tone="good">On</Badge>;
  const dialog = asking && (
    <RemoveFactorDialog
      security={security}
      title="Turn off email codes?"
      confirmLabel="Turn off"
      onConfirm={turnOff}
      onClose={() => setAsking(false)}
    >
      Codes will no longer be sent to you.
    </RemoveFactorDialog>
  );

  return (
    <Row title="Email codes" badges={!isOff && badge} actions={toggle} below={dialog}>
      {describe(security, canSend)}
    </Row>
  );
}

function describe({ emailCodes, email }: Security, canSend: boolean): string {
  if (!canSend) return 'This site sends no email, so it can send no codes.';
  if (!email) return 'These need a confirmed email address on your account.';
  if (emailCodes === 'paused') {
    return 'Your password was reset through this mailbox, and one mailbox must not pass both steps. Sign in once with your password and another factor or a recovery code, and they work again.';
  }
  return emailCodes === 'on'
    ? `Sent to ${email}. They do not count after a password reset by email.`
    : `A code is sent to ${email}. Weaker than a passkey or an app.`;
}
