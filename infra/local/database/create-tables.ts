import { setTimeout as pause } from 'node:timers/promises';
import { CreateTableCommand, DescribeTableCommand } from '@aws-sdk/client-dynamodb';
import {
  type Connection,
  connect,
  type DatabaseLocation,
} from '../../../shared/storage/connection.ts';
import { MINUTE } from '../../../shared/time/units.ts';

/** Creates whichever tables are missing, and waits until all can be used. */
export async function createTables(location: DatabaseLocation): Promise<void> {
  const { client, tableNames } = connect(location);
  try {
    await Promise.all(Object.values(tableNames).map((name) => createTable(client, name)));
  } finally {
    client.destroy();
  }
}

async function createTable(client: Connection['client'], name: string): Promise<void> {
  const create = new CreateTableCommand({
    TableName: name,
    BillingMode: 'PAY_PER_REQUEST',
    AttributeDefinitions: [
      { AttributeName: 'pk', AttributeType: 'S' },
      { AttributeName: 'sk', AttributeType: 'S' },
    ],
    KeySchema: [
      { AttributeName: 'pk', KeyType: 'HASH' },
      { AttributeName: 'sk', KeyType: 'RANGE' },
    ],
  });
  await client.send(create).catch((error: Error) => {
    if (error.name !== 'ResourceInUseException') throw error;
  });

  for (let wait = 5; wait < MINUTE; wait *= 2) {
    const { Table } = await client.send(new DescribeTableCommand({ TableName: name }));
    if (Table?.TableStatus === 'ACTIVE') return;
    await pause(wait);
  }
  throw new Error(`The table ${name} did not become active`);
}
