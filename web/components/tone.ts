import type { IconName } from './icon.tsx';

/** What a message means. `styles/base.css` gives each its colours. */
export type Tone = 'neutral' | 'good' | 'warning' | 'danger';

export const toneIcons: Record<Tone, IconName> = {
  neutral: 'info',
  good: 'check',
  warning: 'alert',
  danger: 'alert',
};
