import './card.css';
import type { ComponentChildren } from 'preact';
import { useId } from 'preact/hooks';
import { Icon, type IconName } from './icon.tsx';

interface Props {
  title: string;
  /** The fragment that links to this card. */
  anchor?: string;
  icon?: IconName;
  lead?: ComponentChildren;
  /** Beside the title: a badge or a small button. */
  aside?: ComponentChildren;
  children: ComponentChildren;
}

export function Card({ title, anchor, icon, lead, aside, children }: Props) {
  const id = useId();
  return (
    <section id={anchor} class="card stack" aria-labelledby={id}>
      <div class="card-head">
        <div class="row row-apart">
          <h2 id={id} tabIndex={-1}>
            {icon && <Icon name={icon} />}
            {title}
          </h2>
          {aside}
        </div>
        {lead && <p class="muted">{lead}</p>}
      </div>
      {children}
    </section>
  );
}
