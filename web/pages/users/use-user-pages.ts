import { useCallback, useEffect, useState } from 'preact/hooks';
import { client } from '../../app/client.ts';
import type { ListedUser } from '../../client/index.ts';
import { type Load, useLoad } from '../../hooks/use-load.ts';

const PAGE_SIZE = 20;
const TYPING_PAUSE_MS = 250;

interface UserPage {
  users: ListedUser[];
  cursor: string | undefined;
}

export interface UserPages {
  page: Load<UserPage>;
  /** Counts from 1. */
  number: number;
  search: string;
  previous(): void;
  next(): void;
}

/** A search can leave the server's page short or empty, so this reads on until one is full. */
async function fetchPage(search: string, start: string | undefined): Promise<UserPage> {
  const users: ListedUser[] = [];
  let cursor = start;
  do {
    const limit = PAGE_SIZE - users.length;
    const part = await client.admin.users({ search: search || undefined, cursor, limit });
    users.push(...part.users);
    cursor = part.cursor;
  } while (cursor && users.length < PAGE_SIZE);
  return { users, cursor };
}

export function useUserPages(typed: string): UserPages {
  // A cursor only leads forward, so the way back is the list of those that led here.
  const [{ search, trail }, setPlace] = useState({ search: '', trail: [] as string[] });
  const start = trail.at(-1);
  const page = useLoad(useCallback(() => fetchPage(search, start), [search, start]));

  const wanted = typed.trim();
  useEffect(() => {
    if (wanted === search) return;
    const timer = setTimeout(() => setPlace({ search: wanted, trail: [] }), TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [wanted, search]);

  return {
    page,
    number: trail.length + 1,
    search,
    previous: () => setPlace({ search, trail: trail.slice(0, -1) }),
    next() {
      if (page.data?.cursor) setPlace({ search, trail: [...trail, page.data.cursor] });
    },
  };
}
