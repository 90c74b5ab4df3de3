import './empty.css';
import type { ComponentChildren } from 'preact';
import { Icon, type IconName } from './icon.tsx';

interface Props {
  icon: IconName;
  title: string;
  action?: ComponentChildren;
  children: ComponentChildren;
}

/** Stands in for a list with nothing in it, and says how to fill it. */
export function Empty({ icon, title, action, children }: Props) {
  return (
    <div class="empty">
      <span class="empty-arch">
        <Icon name={icon} />
      </span>
      <h3>{title}</h3>
      <p class="muted">{children}</p>
      {action}
    </div>
  );
}
