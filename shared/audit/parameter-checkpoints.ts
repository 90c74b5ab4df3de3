import type { SSMClient, SSMClientConfig } from '@aws-sdk/client-ssm';
import { Problem } from '../errors/problem.ts';
import { AWS_CALL_LIMITS } from '../storage/connection.ts';
import type { CheckpointName, CheckpointStore } from './checkpoints.ts';

/** Named after the table, so that a new installation never meets an old one's checkpoints. */
export function parameterName(auditTable: string, name: CheckpointName): string {
  return `/postern/${auditTable}/${name}`;
}

/** In Parameter Store, where standard parameters are free and keep their last 100 versions. */
export function parameterCheckpoints(
  auditTable: string,
  config: SSMClientConfig = {},
): CheckpointStore {
  async function withSsm<T>(
    use: (sdk: typeof import('./ssm-sdk.ts'), ssm: SSMClient) => Promise<T>,
  ): Promise<T> {
    const sdk = await import('./ssm-sdk.ts');
    return use(sdk, new sdk.SSMClient({ ...AWS_CALL_LIMITS, ...config })).catch(
      (cause: unknown) => {
        const detail = "The audit log's checkpoints could not be reached. Try again shortly.";
        throw new Problem('checkpoints_unavailable', detail, { cause });
      },
    );
  }

  return {
    read: (name) =>
      withSsm(async ({ GetParameterCommand }, ssm) => {
        const found = await ssm
          .send(new GetParameterCommand({ Name: parameterName(auditTable, name) }))
          .catch((error: Error) =>
            error.name === 'ParameterNotFound' ? undefined : Promise.reject(error),
          );
        return found && JSON.parse(found.Parameter?.Value ?? '');
      }),

    write: (name, position) =>
      withSsm(async ({ PutParameterCommand }, ssm) => {
        const parameter = {
          Name: parameterName(auditTable, name),
          Value: JSON.stringify(position),
        };
        await ssm.send(new PutParameterCommand({ ...parameter, Type: 'String', Overwrite: true }));
      }),
  };
}
