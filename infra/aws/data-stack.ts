import { RemovalPolicy, Stack, type StackProps, Validations } from 'aws-cdk-lib';
import { AttributeType, BillingMode, type ITable, Table } from 'aws-cdk-lib/aws-dynamodb';
import { type ISecret, Secret } from 'aws-cdk-lib/aws-secretsmanager';
import type { Construct } from 'constructs';
import { mapTables, type TableName, TTL_ATTRIBUTE, tables } from '../../shared/storage/tables.ts';
import { tableOutput } from './outputs.ts';

/** What an installation keeps. */
export interface Data {
  tables: Record<TableName, ITable>;
  rootSecret: ISecret;
}

/** Unlike `RETAIN`, this leaves nothing behind when the very first deployment is rolled back. */
const KEEP = RemovalPolicy.RETAIN_ON_UPDATE_OR_DELETE;

/**
 * The tables and the root secret, apart from the app so that the app can be replaced or removed
 * without them. A changed construct id here replaces the resource with an empty one.
 */
export class DataStack extends Stack implements Data {
  readonly tables: Data['tables'];
  readonly rootSecret: ISecret;

  constructor(scope: Construct, id: string, props: StackProps) {
    super(scope, id, { description: 'Postern: the tables and the root secret', ...props });
    this.tables = mapTables((name) => addTable(this, name));

    this.rootSecret = new Secret(this, 'RootSecret', {
      description: "Postern's root secret. The secrets in its tables do not open without it.",
      // CloudFormation generates a new value whenever these settings change.
      generateSecretString: { passwordLength: 64, excludePunctuation: true },
      // CloudFormation deletes a secret at once, with no recovery window.
      removalPolicy: KEEP,
    });
    Validations.of(this.rootSecret).acknowledge({
      id: 'AwsSolutions-SMG4',
      reason: 'Replacing the value on a schedule would strand everything sealed under it.',
    });
  }
}

function addTable(scope: Construct, name: TableName): Table {
  const { durable, expiring } = tables[name];
  const table = new Table(scope, tableOutput(name), {
    partitionKey: { name: 'pk', type: AttributeType.STRING },
    sortKey: { name: 'sk', type: AttributeType.STRING },
    billingMode: BillingMode.PAY_PER_REQUEST,
    timeToLiveAttribute: expiring ? TTL_ATTRIBUTE : undefined,
    pointInTimeRecoverySpecification: { pointInTimeRecoveryEnabled: durable },
    removalPolicy: durable ? KEEP : RemovalPolicy.DESTROY,
  });
  if (!durable) {
    Validations.of(table).acknowledge({
      id: 'AwsSolutions-DDB3',
      reason: 'Its items are short-lived, and restoring old ones would bring back ended sessions.',
    });
  }
  return table;
}
