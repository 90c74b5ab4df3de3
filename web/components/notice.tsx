import './notice.css';
import type { ComponentChildren } from 'preact';
import { Icon } from './icon.tsx';
import { type Tone, toneIcons } from './tone.ts';

interface Props {
  tone?: Tone;
  title?: string;
  /** Has screen readers say it as it appears. Errors always do. */
  announce?: boolean;
  action?: ComponentChildren;
  children: ComponentChildren;
}

export function Notice({ tone = 'neutral', title, announce, action, children }: Props) {
  return (
    <div class="notice" data-tone={tone} role={announce || tone === 'danger' ? 'alert' : undefined}>
      <Icon name={toneIcons[tone]} />
      <div class="notice-body">
        <p>
          {title && <strong>{title} </strong>}
          {children}
        </p>
        {action}
      </div>
    </div>
  );
}
