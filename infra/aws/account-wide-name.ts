import { Stack } from 'aws-cdk-lib';
import type { Construct } from 'constructs';

/** CloudFront has no regions, so its names must tell apart stacks of one name in two regions. */
export function accountWideName(scope: Construct, id: string): string {
  const { stackName, region } = Stack.of(scope);
  return `${stackName}-${region}-${id}`;
}
