import type { PlexEvent } from '../../routes/webhooks.ts';
import { IMDB_ID, MAX_MEDIA_ID, type MediaType } from '../titles.ts';

type Metadata = NonNullable<PlexEvent['Metadata']>;
type Guid = string | null | undefined;

export interface ExternalIds {
  tmdb_id?: number;
  tvdb_id?: number;
  imdb_id?: string;
}

/** What a Plex event says about the film or the show that it concerns. */
export interface Clues extends ExternalIds {
  media_type: MediaType;
  /** Plex's own `plex://show/…`, which later seasons and episodes refer to. */
  showGuid?: string | undefined;
  showTitle?: string | undefined;
}

const GUID = /^(?:com\.plexapp\.agents\.)?(tmdb|themoviedb|tvdb|thetvdb|imdb):\/\/(\w+)/;

/** `undefined` for music, photos and whatever else is neither a film nor part of a show. */
export function readClues(item: Metadata): Clues | undefined {
  const ownGuids = [item.guid, ...(item.Guid ?? []).map(({ id }) => id)];
  // For a season or an episode, `Guid` identifies that part and not the show, so it is not read.
  // Only the older agents' `guid` begins with the show's id.
  const olderGuid = item.guid?.startsWith('com.plexapp.agents.') ? item.guid : undefined;

  switch (item.type) {
    case 'movie':
      return { media_type: 'movie', ...readIds(ownGuids) };
    case 'show':
      return show(ownGuids, item.guid, item.title);
    case 'season':
      return show([olderGuid, item.parentGuid], item.parentGuid, item.parentTitle);
    case 'episode':
      return show([olderGuid, item.grandparentGuid], item.grandparentGuid, item.grandparentTitle);
    default:
      return undefined;
  }
}

function show(guids: Guid[], showGuid: Guid, showTitle: string | null | undefined): Clues {
  return {
    media_type: 'tv',
    ...readIds(guids),
    showGuid: showGuid?.startsWith('plex://') ? showGuid : undefined,
    showTitle: showTitle ?? undefined,
  };
}

function readIds(guids: Guid[]): ExternalIds {
  const ids: ExternalIds = {};
  for (const guid of guids) {
    const [, source, id = ''] = GUID.exec(guid ?? '') ?? [];
    if (source === 'imdb') {
      if (IMDB_ID.test(id)) ids.imdb_id = id;
    } else if (/^[1-9]\d*$/.test(id) && Number(id) <= MAX_MEDIA_ID) {
      ids[source?.endsWith('tvdb') ? 'tvdb_id' : 'tmdb_id'] = Number(id);
    }
  }
  return ids;
}
