import './button.css';
import type { ButtonHTMLAttributes, TargetedMouseEvent } from 'preact';
import { Icon, type IconName } from './icon.tsx';

interface Props extends Omit<ButtonHTMLAttributes, 'class' | 'disabled'> {
  variant?: 'plain' | 'primary' | 'quiet' | 'danger';
  small?: boolean;
  icon?: IconName;
  busy?: boolean;
  /** Ignores clicks, like `disabled`, but does not throw away the keyboard's focus. */
  inactive?: boolean;
}

export function Button(props: Props) {
  const { variant = 'plain', small, icon, busy, inactive, onClick, children, ...rest } = props;
  const ignoresClicks = busy || inactive;
  const shownIcon = busy ? 'spinner' : icon;

  function click(event: TargetedMouseEvent<HTMLButtonElement>) {
    if (ignoresClicks) event.preventDefault();
    else onClick?.(event);
  }

  return (
    <button
      type="button"
      {...rest}
      class={`button button-${variant}${small ? ' button-small' : ''}`}
      aria-disabled={ignoresClicks || undefined}
      aria-busy={busy || undefined}
      onClick={click}
    >
      {shownIcon && <Icon name={shownIcon} />}
      {children}
    </button>
  );
}
