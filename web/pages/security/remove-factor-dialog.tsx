import type { Security } from '../../client/index.ts';
import { Button } from '../../components/button.tsx';
import { ConfirmDialog } from '../../components/confirm-dialog.tsx';
import { Dialog } from '../../components/dialog.tsx';
import { countFactors } from './factor-changes.ts';

interface Props {
  security: Security;
  title: string;
  confirmLabel: string;
  onConfirm(): Promise<unknown>;
  onClose(): void;
  children: string;
}

export function RemoveFactorDialog({ security, children, ...dialog }: Props) {
  const isLast = countFactors(security) === 1;

  // The server would say the same, but only after a proof had been spent on asking it.
  if (isLast && security.required) {
    return (
      <Dialog title="This is your last second factor" onClose={dialog.onClose}>
        <p class="muted">Your account must keep one. Add another first, then remove this one.</p>
        <div class="row dialog-actions">
          <Button onClick={dialog.onClose}>Keep it</Button>
        </div>
      </Dialog>
    );
  }

  return (
    <ConfirmDialog {...dialog}>
      {children}{' '}
      {isLast
        ? 'It is your last factor: your recovery codes go with it, and your password alone will sign you in.'
        : 'Trusted browsers will ask for a second step again.'}
    </ConfirmDialog>
  );
}
