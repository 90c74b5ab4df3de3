import './loading.css';
import { Icon } from './icon.tsx';

export function Loading({ label }: { label: string }) {
  return (
    <p class="loading" role="status">
      <Icon name="spinner" />
      {label}
    </p>
  );
}
