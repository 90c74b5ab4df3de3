import { expireEntries } from '../../shared/audit/expire-entries.ts';
import { publishTrending } from '../../shared/media/publish-trending.ts';
import { contextFactory } from '../../shared/runtime/context.ts';
import type { JobsHost } from '../../shared/runtime/host.ts';
import { lambdaHost } from '../../shared/runtime/lambda-host.ts';
import { runTask } from '../../shared/tasks/run-task.ts';
import type { JobsHandler } from '../../shared/tasks/task.ts';
import { siteBucketPublisher } from './site-bucket.ts';

/** Throws when any of the work failed, so that Lambda counts an error and retries. */
export function createHandler(host: JobsHost): JobsHandler {
  const createContext = contextFactory(host);
  return async (event) => {
    const context = createContext();
    if (event?.task) return runTask(context, event.task);

    const daily = [expireEntries(context), publishTrending(context, host.publishJson)];
    for (const outcome of await Promise.allSettled(daily)) {
      if (outcome.status === 'rejected') throw outcome.reason;
    }
  };
}

let onLambda: JobsHandler | undefined;

export const handler: JobsHandler = (event) => {
  onLambda ??= createHandler({ ...lambdaHost(), publishJson: siteBucketPublisher() });
  return onLambda(event);
};
