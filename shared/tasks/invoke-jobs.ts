import { InvokeCommand, LambdaClient } from '@aws-sdk/client-lambda';
import { lambdaVariables, requireVariable } from '../runtime/lambda-variables.ts';
import { AWS_CALL_LIMITS } from '../storage/connection.ts';
import type { Task } from './task.ts';

const lambda = new LambdaClient(AWS_CALL_LIMITS);

/** Lambda freezes work that is not awaited, so a task goes to Lambda's own queue, which retries. */
export async function invokeJobs(task: Task): Promise<void> {
  await lambda.send(
    new InvokeCommand({
      FunctionName: requireVariable(lambdaVariables.jobsFunction),
      InvocationType: 'Event',
      Payload: JSON.stringify({ task }),
    }),
  );
}
