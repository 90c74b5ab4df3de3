import './dialog.css';
import type { ComponentChildren } from 'preact';
import { useId, useLayoutEffect, useRef } from 'preact/hooks';
import { Button } from './button.tsx';
import { passFocusToCard } from './pass-focus.ts';

interface Props {
  title: string;
  onClose(): void;
  children: ComponentChildren;
}

/** Modal for as long as it is rendered. The browser traps the focus, and gives it back after. */
export function Dialog({ title, onClose, children }: Props) {
  const dialog = useRef<HTMLDialogElement>(null);
  const isRendered = useRef(true);
  const id = useId();

  useLayoutEffect(() => {
    const element = dialog.current;
    element?.showModal();
    return () => {
      isRendered.current = false;
      element?.close();
      // The browser could not give the focus back if the button that had it is gone.
      const focused = document.activeElement;
      if (focused === document.body || element?.contains(focused)) passFocusToCard(element);
    };
  }, []);

  // The event also follows the `close` above, when the owner may be showing its next dialog.
  const onDismiss = () => isRendered.current && onClose();

  return (
    <dialog ref={dialog} class="dialog" aria-labelledby={id} onClose={onDismiss}>
      <div class="stack">
        <h2 id={id}>{title}</h2>
        {children}
      </div>
      <div class="dialog-close">
        <Button small variant="quiet" icon="close" aria-label="Close" onClick={onClose} />
      </div>
    </dialog>
  );
}
