import './badge.css';
import { Icon, type IconName } from './icon.tsx';
import type { Tone } from './tone.ts';

export function Badge(props: { tone: Tone; icon?: IconName; children: string }) {
  return (
    <span class="badge" data-tone={props.tone}>
      {props.icon && <Icon name={props.icon} />}
      {props.children}
    </span>
  );
}
