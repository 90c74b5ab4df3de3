import { Problem } from '../errors/problem.ts';
import type { Context } from '../runtime/context.ts';
import type { Task } from './task.ts';

export async function dispatchTask({ host }: Context, task: Task): Promise<void> {
  await host.dispatch(task).catch((cause: unknown) => {
    throw new Problem('tasks_unavailable', 'That could not be started. Try again shortly.', {
      cause,
    });
  });
}
