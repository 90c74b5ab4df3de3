import type { ComponentChildren } from 'preact';
import { navigate } from './router.ts';

interface Props {
  href: string;
  class?: string;
  current?: boolean;
  children: ComponentChildren;
}

/** A link to another page of the app. */
export function Link({ href, current, ...rest }: Props) {
  function follow(event: MouseEvent) {
    const wantsNewTab = event.metaKey || event.ctrlKey || event.shiftKey || event.altKey;
    if (wantsNewTab || event.button !== 0) return;
    event.preventDefault();
    navigate(href);
  }

  return <a {...rest} href={href} aria-current={current ? 'page' : undefined} onClick={follow} />;
}
