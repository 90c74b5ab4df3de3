import type { ComponentChildren } from 'preact';
import { Button } from './button.tsx';
import { ErrorNotice } from './error-notice.tsx';
import { Form } from './form.tsx';

interface Props {
  submitLabel: string;
  action: { busy: boolean; error: unknown; mustWait?: boolean };
  onSubmit(form: HTMLFormElement): unknown;
  onCancel(): void;
  children: ComponentChildren;
}

/** The form in a dialog: its fields, why it failed, and the two ways out. */
export function DialogForm({ submitLabel, action, onSubmit, onCancel, children }: Props) {
  return (
    <Form label={submitLabel} onSubmit={onSubmit}>
      {children}
      <ErrorNotice error={action.error} />
      <div class="row dialog-actions">
        <Button onClick={onCancel}>Cancel</Button>
        <Button type="submit" variant="primary" busy={action.busy} inactive={action.mustWait}>
          {submitLabel}
        </Button>
      </div>
    </Form>
  );
}
