import { join } from 'node:path';
import type { CheckpointStore } from '../../shared/audit/checkpoints.ts';
import { readIfPresent, writeWhole } from './data-folder.ts';

export function fileCheckpoints(folder: string): CheckpointStore {
  return {
    async read(name) {
      const text = await readIfPresent(join(folder, `${name}.json`));
      return text && JSON.parse(text);
    },
    write: (name, position) => writeWhole(join(folder, `${name}.json`), JSON.stringify(position)),
  };
}
