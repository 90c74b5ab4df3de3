/** A place in the chain: an entry's number, and its hash. */
export interface Position {
  sequence: number;
  hash: string;
}

/** Before the first entry. */
export const ORIGIN: Position = { sequence: 0, hash: '' };

/**
 * `head` is the last entry that was chained, and `start` the last that expired. Kept outside the
 * table, they are what shows that entries were cut off either end.
 */
export type CheckpointName = 'head' | 'start';

export interface CheckpointStore {
  read(name: CheckpointName): Promise<Position | undefined>;
  write(name: CheckpointName, position: Position): Promise<void>;
}
