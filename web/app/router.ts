import { createStore } from '../hooks/store.ts';

export const pathStore = createStore(location.pathname);

addEventListener('popstate', () => pathStore.set(location.pathname));

/** With `replace`, the present address leaves the history too, as one with a token should. */
export function navigate(href: string, { replace = false } = {}): void {
  const isHere = new URL(href, location.href).href === location.href;
  if (replace) history.replaceState(null, '', href);
  else if (!isHere) history.pushState(null, '', href);
  pathStore.set(location.pathname);
  scrollTo(0, 0);
}
