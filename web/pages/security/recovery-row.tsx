import { useState } from 'preact/hooks';
import { client } from '../../app/client.ts';
import { withStepUp } from '../../app/step-up.ts';
import { Badge } from '../../components/badge.tsx';
import { Button } from '../../components/button.tsx';
import { ConfirmDialog } from '../../components/confirm-dialog.tsx';
import { Row } from '../../components/rows.tsx';
import type { FactorRowProps } from './factor-changes.ts';

const WARN_AT_CODES_LEFT = 3;

export function RecoveryRow({ security: { recoveryCodesLeft: left }, onChange }: FactorRowProps) {
  const [asking, setAsking] = useState(false);
  const isLow = left <= WARN_AT_CODES_LEFT;

  async function renew() {
    const renewed = await withStepUp(client.security.renewRecoveryCodes);
    setAsking(false);
    await onChange('You have new recovery codes.', renewed);
  }

  const badge = (
    <Badge tone={isLow ? 'warning' : 'neutral'} {...(isLow && { icon: 'alert' })}>
      {`${left || 'None'} left`}
    </Badge>
  );
  const action = (
    <Button small aria-label="Regenerate recovery codes" onClick={() => setAsking(true)}>
      Regenerate
    </Button>
  );
  const dialog = asking && (
    <ConfirmDialog
      title="Regenerate your recovery codes?"
      confirmLabel="Regenerate"
      onConfirm={renew}
      onClose={() => setAsking(false)}
    >
      You get ten new codes, and the ones that you have now stop working.
    </ConfirmDialog>
  );

  return (
    <Row title="Recovery codes" badges={badge} actions={action} below={dialog}>
      {isLow
        ? 'Regenerate them now. Without one, a lost factor locks you out.'
        : 'Each stands in for a lost factor, once.'}
    </Row>
  );
}
