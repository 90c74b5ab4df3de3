import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Task } from '../../shared/tasks/task.ts';
import { MINUTE } from '../../shared/time/units.ts';

/** Lambda's own schedule for an asynchronous call that failed. */
const RETRY_AFTER = [MINUTE, 2 * MINUTE];

export interface TaskQueue {
  dispatch(task: Task): Promise<void>;
  /** Resolves when no task is running. One that waits for a retry is not. */
  idle(): Promise<void>;
  stop(): Promise<void>;
}

/** Stands in for Lambda's queue. Tasks run one at a time, after the request has been answered. */
export function createTaskQueue(
  run: (task: Task) => Promise<void>,
  onFailure: (error: unknown) => void,
): TaskQueue {
  let tail = Promise.resolve();
  let stopped = false;

  function enqueue(task: Task, [retryAfter, ...later]: number[]): void {
    if (stopped) return;
    tail = tail.then(async () => {
      await nextTurn();
      await run(task).catch((error: unknown) => {
        onFailure(error);
        if (retryAfter) setTimeout(() => enqueue(task, later), retryAfter).unref();
      });
    });
  }

  return {
    dispatch: async (task) => enqueue(task, RETRY_AFTER),
    idle: () => tail,
    stop() {
      stopped = true;
      return tail;
    },
  };
}
