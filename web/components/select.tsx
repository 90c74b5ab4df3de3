import './field.css';
import { useId } from 'preact/hooks';

interface Props {
  label: string;
  value: string;
  options: [value: string, label: string][];
  onValue(value: string): void;
}

/** For more options than a `Choice` has room for. */
export function Select({ label, value, options, onValue }: Props) {
  const id = useId();
  return (
    <div class="field">
      <label class="field-label" for={id}>
        {label}
      </label>
      <select id={id} value={value} onChange={(event) => onValue(event.currentTarget.value)}>
        {options.map(([option, text]) => (
          <option key={option} value={option}>
            {text}
          </option>
        ))}
      </select>
    </div>
  );
}
