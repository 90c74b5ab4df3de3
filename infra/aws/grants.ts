import { Stack, Validations } from 'aws-cdk-lib';
import { PolicyStatement, type Role } from 'aws-cdk-lib/aws-iam';
import type { IFunction } from 'aws-cdk-lib/aws-lambda';
import type { IBucket } from 'aws-cdk-lib/aws-s3';
import type { ISecret } from 'aws-cdk-lib/aws-secretsmanager';
import type { CheckpointName } from '../../shared/audit/checkpoints.ts';
import { parameterName } from '../../shared/audit/parameter-checkpoints.ts';
import { lambdaVariables } from '../../shared/runtime/lambda-variables.ts';
import { tableNames } from '../../shared/storage/tables.ts';
import type { Data } from './data-stack.ts';
import type { Partitions, Permissions, SecretName } from './permissions.ts';

/** What a function can be given access to. */
export interface Resources {
  tables: Data['tables'];
  secrets: Record<SecretName, ISecret>;
  siteBucket: IBucket;
  jobs: IFunction;
  /** The sender's address, where email goes through SES. */
  emailFrom: string | undefined;
}

const secretVariables: Record<SecretName, string> = {
  root: lambdaVariables.rootSecretArn,
  edge: lambdaVariables.edgeSecretArn,
};

/**
 * SES asks IAM about the identity that covers the sender, about that identity's default
 * configuration set, and in the sandbox about the recipient's identity too. None of their names is
 * certain at deployment, so it is a condition that limits the grant to the sender.
 */
const SES_RESOURCES = ['identity', 'configuration-set'];

/**
 * Writes the permissions into the role, and returns the variables that name what it may now
 * reach. The CDK's own `grant` methods would add `Scan` and much else.
 */
export function grant(
  role: Role,
  permissions: Permissions,
  resources: Resources,
): Record<string, string> {
  const variables: Record<string, string> = {};
  function allow(action: string, resource: string, conditions?: Record<string, unknown>): void {
    role.addToPolicy(new PolicyStatement({ actions: [action], resources: [resource], conditions }));
  }

  for (const table of tableNames) {
    for (const [action, partitions] of Object.entries(permissions.tables[table] ?? {})) {
      allow(`dynamodb:${action}`, resources.tables[table].tableArn, limitedTo(partitions));
    }
  }

  for (const name of permissions.secrets) {
    const { secretArn } = resources.secrets[name];
    allow('secretsmanager:GetSecretValue', secretArn);
    variables[secretVariables[name]] = secretArn;
  }

  if (permissions.siteFiles) {
    allow('s3:PutObject', resources.siteBucket.arnForObjects(permissions.siteFiles));
    variables[lambdaVariables.siteBucket] = resources.siteBucket.bucketName;
    Validations.of(role).acknowledge({
      id: 'AwsSolutions-IAM5',
      reason: `The files ${permissions.siteFiles} are named after settings that change with no deployment.`,
    });
  }

  const checkpointArn = (name: CheckpointName) =>
    Stack.of(role).formatArn({
      service: 'ssm',
      resource: `parameter${parameterName(resources.tables.audit.tableName, name)}`,
    });
  for (const name of permissions.checkpoints?.read ?? [])
    allow('ssm:GetParameter', checkpointArn(name));
  for (const name of permissions.checkpoints?.write ?? [])
    allow('ssm:PutParameter', checkpointArn(name));

  if (permissions.dispatchesTasks) {
    allow('lambda:InvokeFunction', resources.jobs.functionArn);
    variables[lambdaVariables.jobsFunction] = resources.jobs.functionName;
  }

  const { emailFrom } = resources;
  if (emailFrom && permissions.sendsEmail) {
    variables[lambdaVariables.sesFrom] = emailFrom;
    const asSender = { StringEquals: { 'ses:FromAddress': emailFrom } };
    for (const resource of SES_RESOURCES) {
      const arn = Stack.of(role).formatArn({ service: 'ses', resource, resourceName: '*' });
      allow('ses:SendEmail', arn, asSender);
    }
    Validations.of(role).acknowledge({
      id: 'AwsSolutions-IAM5',
      reason:
        "SES also checks a recipient's identity in its sandbox. A condition fixes the sender.",
    });
  }
  return variables;
}

function limitedTo(partitions: Partitions): Record<string, unknown> | undefined {
  if (partitions === 'all') return undefined;
  return { 'ForAllValues:StringLike': { 'dynamodb:LeadingKeys': partitions } };
}
