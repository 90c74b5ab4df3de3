import { createStore } from '../hooks/store.ts';

export const pathStore = createStore(location.pathname);

addEventListener('popstate', () => pathStore.set(location.pathname));

export function navigate(href: string): void {
  const isHere = new URL(href, location.href).href === location.href;
  if (!isHere) history.pushState(null, '', href);
  pathStore.set(location.pathname);
  scrollTo(0, 0);
}
