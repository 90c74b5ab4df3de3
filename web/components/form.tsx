import type { ComponentChildren } from 'preact';

interface Props {
  label: string;
  class?: string;
  onInput?(): void;
  onSubmit(form: HTMLFormElement): unknown;
  children: ComponentChildren;
}

/** A form that script sends, and that shows its own messages in place of the browser's. */
export function Form({ label, class: className = 'stack', onInput, onSubmit, children }: Props) {
  return (
    <form
      class={className}
      aria-label={label}
      noValidate
      onInput={onInput}
      onSubmit={(event) => {
        event.preventDefault();
        onSubmit(event.currentTarget);
      }}
    >
      {children}
    </form>
  );
}
