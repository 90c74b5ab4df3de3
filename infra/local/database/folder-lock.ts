import { Level } from 'level';
import { errorCode, OperatorError } from '../../operator-error.ts';

export type Unlock = () => Promise<void>;

/**
 * An empty LevelDB serves as the lock, because the operating system holds LevelDB's lock: it is
 * gone after `kill -9`, where a file with a process id would go stale.
 */
export async function tryLock(path: string): Promise<Unlock | undefined> {
  const lock = new Level(path);
  try {
    await lock.open();
    return () => lock.close();
  } catch (error) {
    const cause = error instanceof Error ? error.cause : undefined;
    if (errorCode(cause) === 'LEVEL_LOCKED') return undefined;
    const reason = cause instanceof Error ? cause.message : 'unknown cause';
    throw new OperatorError(`${path} cannot be opened (${reason}).`);
  }
}
