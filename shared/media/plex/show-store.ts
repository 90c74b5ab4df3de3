import { sha256 } from '../../crypto/tokens.ts';
import type { Database } from '../../storage/database.ts';
import type { Key } from '../../storage/items.ts';

/** Notes which show a `plex://` guid stands for. Events for its episodes carry only that guid. */
export function rememberShow(db: Database, guid: string, tmdbId: number): Promise<void> {
  return db.put('media', keyOf(guid), { tmdb_id: tmdbId });
}

export async function recallShow(db: Database, guid: string): Promise<number | undefined> {
  return (await db.get<{ tmdb_id: number }>('media', keyOf(guid)))?.tmdb_id;
}

function keyOf(guid: string): Key {
  return { pk: 'plex-show', sk: sha256(guid) };
}
