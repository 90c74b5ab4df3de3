import { useMemo } from 'preact/hooks';
import { client } from '../../../app/client.ts';
import type { Listing } from '../../../client/index.ts';
import { useLoad } from '../../../hooks/use-load.ts';
import { titleKey } from '../titles.ts';
import type { Requests } from '../use-requests.ts';

export type Standing = 'available' | 'requested' | 'in-library';

/** Search results come marked. The trending files are public, and so cannot be. */
export type MarkedListing = Listing & { requested?: boolean; in_library?: boolean };

export interface Picker {
  standingOf(listing: MarkedListing): Standing;
  request(listing: Listing): Promise<void>;
}

async function fetchLibrary() {
  const { library } = await client.media.libraryStatus();
  return { movie: new Set(library.movie), tv: new Set(library.tv) };
}

export function usePicker({ list, add }: Requests): Picker {
  // If this fails, trending titles only lack a mark, and asking for one anyway does no harm.
  const library = useLoad(fetchLibrary).data;
  const requests = useMemo(
    () =>
      list.data && new Map(list.data.map((one) => [titleKey(one.media_type, one.tmdb_id), one])),
    [list.data],
  );

  return {
    standingOf({ media_type, id, requested, in_library }) {
      const request = requests?.get(titleKey(media_type, id));
      if (in_library || request?.added_at || library?.[media_type].has(id)) return 'in-library';
      // The list is fresher than a search, which knows nothing of a withdrawal made since.
      return (requests ? request : requested) ? 'requested' : 'available';
    },
    // With the title given, the server can take the request even while TMDB is down.
    request: ({ media_type, id, title }) => add({ media_type, tmdb_id: id, title }),
  };
}
