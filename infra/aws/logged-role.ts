import { RemovalPolicy } from 'aws-cdk-lib';
import { Role, ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import { LogGroup, RetentionDays } from 'aws-cdk-lib/aws-logs';
import type { Construct } from 'constructs';

/** The logs hold visitors' addresses, so they are not kept for good. */
const LOG_RETENTION = RetentionDays.THREE_MONTHS;

/**
 * A role for a Lambda that can write to one log group and do nothing else. Lambda's managed
 * policy would let it write to every group in the account.
 */
export function addLoggedRole(scope: Construct): { role: Role; logGroup: LogGroup } {
  const logGroup = new LogGroup(scope, 'Logs', {
    retention: LOG_RETENTION,
    removalPolicy: RemovalPolicy.DESTROY,
  });
  const role = new Role(scope, 'Role', { assumedBy: new ServicePrincipal('lambda.amazonaws.com') });
  logGroup.grantWrite(role);
  return { role, logGroup };
}
