import { useEffect, useId, useLayoutEffect } from 'preact/hooks';
import { useAction } from '../hooks/use-action.ts';
import { Button } from './button.tsx';
import { describeError } from './error-notice.tsx';
import { passFocusToCard } from './pass-focus.ts';
import { toast } from './toast.tsx';

interface Props {
  /** For screen readers, where the words on the button do not say what it acts on. */
  label?: string;
  work(): Promise<unknown>;
  children: string;
}

/** A small button that acts at once. It has no room for a failure, which goes to a toast. */
export function ActionButton({ label, work, children }: Props) {
  const action = useAction();
  const id = useId();

  // The work often removes the row that the button is in.
  useLayoutEffect(
    () => () => {
      if (document.activeElement?.id === id) passFocusToCard(document.activeElement);
    },
    [id],
  );

  useEffect(() => {
    if (action.error) toast(describeError(action.error), 'danger');
  }, [action.error]);

  return (
    <Button small id={id} aria-label={label} busy={action.busy} onClick={() => action.run(work)}>
      {children}
    </Button>
  );
}
