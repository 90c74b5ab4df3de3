import type { ComponentChildren } from 'preact';
import { useAction } from '../hooks/use-action.ts';
import { Button } from './button.tsx';
import { Dialog } from './dialog.tsx';
import { ErrorNotice } from './error-notice.tsx';

interface Props {
  title: string;
  confirmLabel: string;
  /** Should stop rendering the dialog when it succeeds. If it rejects, the dialog says why. */
  onConfirm(): Promise<unknown>;
  onClose(): void;
  children: ComponentChildren;
}

/** Asks before something that cannot be undone. The focus starts on the harmless answer. */
export function ConfirmDialog({ title, confirmLabel, onConfirm, onClose, children }: Props) {
  const action = useAction();
  return (
    <Dialog title={title} onClose={onClose}>
      <p class="muted">{children}</p>
      <ErrorNotice error={action.error} />
      <div class="row dialog-actions">
        <Button onClick={onClose}>Cancel</Button>
        <Button variant="danger" busy={action.busy} onClick={() => action.run(onConfirm)}>
          {confirmLabel}
        </Button>
      </div>
    </Dialog>
  );
}
