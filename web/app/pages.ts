import type { ComponentType } from 'preact';
import type { Role } from '../../shared/accounts/roles.ts';

export interface PageEntry {
  path: string;
  /** Decides only what is shown. The server decides what is allowed. */
  access: 'anyone' | Role;
  /** The label in the main menu, for a page that is listed there. */
  menu?: string;
  /** A dynamic import, so that a page costs nothing until it is opened. */
  load(): Promise<ComponentType>;
}

export const pages: PageEntry[] = [
  {
    path: '/',
    access: 'guest',
    menu: 'Requests',
    load: async () => (await import('../pages/requests/requests-page.tsx')).RequestsPage,
  },
  {
    path: '/connections',
    access: 'guest',
    menu: 'Connections',
    load: async () => (await import('../pages/connections/connections-page.tsx')).ConnectionsPage,
  },
];

export const notFoundPage: PageEntry = {
  path: '*',
  access: 'anyone',
  load: async () => (await import('../pages/not-found-page.tsx')).NotFoundPage,
};

export function findPage(path: string): PageEntry {
  const plain = path.replace(/\/(index\.html)?$/, '') || '/';
  return pages.find((page) => page.path === plain) ?? notFoundPage;
}
