import './choice.css';
import { useId } from 'preact/hooks';

interface Props<Value extends string> {
  label: string;
  hideLabel?: boolean;
  /** The label of each value, in the order to show them. */
  options: Record<Value, string>;
  value: Value;
  onValue(value: Value): void;
}

/** One of a few options, side by side. Underneath they are radio buttons. */
export function Choice<Value extends string>(props: Props<Value>) {
  const name = useId();
  return (
    <fieldset class="choice">
      <legend class={props.hideLabel ? 'visually-hidden' : undefined}>{props.label}</legend>
      <div class="choice-options">
        {(Object.keys(props.options) as Value[]).map((value) => (
          <label key={value}>
            <input
              type="radio"
              name={name}
              checked={value === props.value}
              onChange={() => props.onValue(value)}
            />
            <span>{props.options[value]}</span>
          </label>
        ))}
      </div>
    </fieldset>
  );
}
