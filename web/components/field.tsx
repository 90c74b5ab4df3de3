import './field.css';
import type { ComponentChildren, LooseInputHTMLAttributes } from 'preact';
import { useId } from 'preact/hooks';

export interface FieldProps
  extends Omit<LooseInputHTMLAttributes<HTMLInputElement>, 'id' | 'value' | 'onInput' | 'role'> {
  label: string;
  /** For a field whose purpose the page makes plain. Screen readers still get the label. */
  hideLabel?: boolean;
  value: string;
  onValue(value: string, event: InputEvent): void;
  hint?: ComponentChildren;
  error?: string | undefined;
  /** Inside the box: an icon before the text, a button after it. */
  before?: ComponentChildren;
  after?: ComponentChildren;
}

export function Field(props: FieldProps) {
  const { label, hideLabel, onValue, hint, error, before, after, ...rest } = props;
  const id = useId();
  const described = [error && `${id}-error`, hint && `${id}-hint`].filter(Boolean).join(' ');

  return (
    <div class="field">
      <label class={hideLabel ? 'visually-hidden' : 'field-label'} for={id}>
        {label}
      </label>
      <div class="field-box">
        {before}
        <input
          {...(rest as object)}
          id={id}
          aria-invalid={error ? true : undefined}
          aria-describedby={described || undefined}
          onInput={(event) => onValue(event.currentTarget.value, event)}
        />
        {after}
      </div>
      {error && (
        <p id={`${id}-error`} class="field-error" role="alert">
          {error}
        </p>
      )}
      {hint && (
        <p id={`${id}-hint`} class="fine-print">
          {hint}
        </p>
      )}
    </div>
  );
}

/** Moves the focus to a form's field, selecting its text so that typing replaces it. */
export function focusField(form: HTMLFormElement, name: string): void {
  const input = form.elements.namedItem(name);
  if (!(input instanceof HTMLInputElement)) return;
  input.focus();
  input.select();
}
