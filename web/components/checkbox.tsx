import './checkbox.css';

interface Props {
  label: string;
  checked: boolean;
  onChecked(checked: boolean): void;
}

export function Checkbox({ label, checked, onChecked }: Props) {
  return (
    <label class="checkbox">
      <input
        type="checkbox"
        checked={checked}
        onChange={(event) => onChecked(event.currentTarget.checked)}
      />
      {label}
    </label>
  );
}
