import { DynamoDBClient, type DynamoDBClientConfig } from '@aws-sdk/client-dynamodb';
import { DynamoDBDocumentClient } from '@aws-sdk/lib-dynamodb';
import { SECOND } from '../time/units.ts';
import type { TableName } from './tables.ts';

export interface DatabaseLocation {
  /** Endpoint, region and credentials. Empty on Lambda, where the SDK finds them. */
  client: DynamoDBClientConfig;
  tableNames: Record<TableName, string>;
}

export interface Connection {
  client: DynamoDBDocumentClient;
  tableNames: Record<TableName, string>;
}

/** Three tries fit well inside API Gateway's 30 seconds, so a hung service still gets a 503 out. */
export const AWS_CALL_LIMITS = {
  maxAttempts: 3,
  requestHandler: { requestTimeout: 4 * SECOND, throwOnRequestTimeout: true },
};

export function connect({ client, tableNames }: DatabaseLocation): Connection {
  const dynamo = new DynamoDBClient({ ...AWS_CALL_LIMITS, ...client });
  return {
    client: DynamoDBDocumentClient.from(dynamo, {
      marshallOptions: { removeUndefinedValues: true },
    }),
    tableNames,
  };
}
