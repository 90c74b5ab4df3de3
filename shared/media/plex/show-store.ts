import { sha256 } from '../../crypto/tokens.ts';
import type { Database } from '../../storage/database.ts';
import type { Key } from '../../storage/items.ts';
import type { ExternalIds } from './clues.ts';

/** Notes which show a `plex://` guid stands for. Events for its episodes carry only that guid. */
export function rememberShow(db: Database, guid: string, ids: ExternalIds): Promise<void> {
  return db.put('media', keyOf(guid), { ids });
}

export async function recallShow(db: Database, guid: string): Promise<ExternalIds | undefined> {
  return (await db.get<{ ids: ExternalIds }>('media', keyOf(guid)))?.ids;
}

function keyOf(guid: string): Key {
  return { pk: 'plex-show', sk: sha256(guid) };
}
