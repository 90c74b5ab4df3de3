import { describe, expect, it } from 'vitest';
import { tableOutput } from '../../infra/aws/outputs.ts';
import { TTL_ATTRIBUTE, tables } from '../../shared/storage/tables.ts';
import { deploy } from './support/deployment.ts';
import { variantNames } from './support/synthesize.ts';

const KEPT = { DeletionPolicy: 'RetainExceptOnCreate', UpdateReplacePolicy: 'Retain' };

const deployment = await deploy('plain');
const tableOf = (name) => deployment.named(deployment.outputs[tableOutput(name)]);
const tablesThatAre = (durable) =>
  Object.keys(tables).filter((name) => tables[name].durable === durable);

describe('keeping data', () => {
  // A changed id replaces the resource. Ids may be added to this list, and never changed in it.
  it.each(variantNames)(
    'keeps the logical ids of what cannot be replaced (%s)',
    async (variant) => {
      const { resources, only } = await deploy(variant);
      const kept = resources.filter(({ stack }) => stack.startsWith('PosternData'));
      expect(kept.map(({ id }) => id)).toEqual([
        'AccountsTable81C15AE5',
        'SessionsTable7C302024',
        'LimitsTable7D6B5FA5',
        'AuditTableB07F8EEB',
        'MediaTableCFC93525',
        'RootSecretD303C2C8',
      ]);
      expect(only('CloudFront::Distribution').id).toBe('Distribution830FAC52');
    },
  );

  it('changes nothing in the data stack for WAF or a domain', async () => {
    const guarded = await deploy('guarded');
    const declared = ({ resources }) =>
      resources.filter(({ stack }) => stack === 'PosternData').map(({ Metadata, ...rest }) => rest);
    expect(declared(guarded)).toEqual(declared(deployment));
  });

  it.each(tablesThatAre(true))('retains the %s table, with point-in-time recovery', (name) => {
    expect(tableOf(name)).toMatchObject({
      ...KEPT,
      Properties: { PointInTimeRecoverySpecification: { PointInTimeRecoveryEnabled: true } },
    });
  });

  it.each(tablesThatAre(false))('removes the %s table with its stack', (name) => {
    expect(tableOf(name).DeletionPolicy).toBe('Delete');
  });

  it.each(Object.keys(tables))(
    'gives %s a generated name, two keys, no index and its TTL',
    (name) => {
      const { PointInTimeRecoverySpecification, ...properties } = tableOf(name).Properties;
      expect(properties).toEqual({
        BillingMode: 'PAY_PER_REQUEST',
        KeySchema: [
          { AttributeName: 'pk', KeyType: 'HASH' },
          { AttributeName: 'sk', KeyType: 'RANGE' },
        ],
        AttributeDefinitions: [
          { AttributeName: 'pk', AttributeType: 'S' },
          { AttributeName: 'sk', AttributeType: 'S' },
        ],
        TimeToLiveSpecification: tables[name].expiring
          ? { AttributeName: TTL_ATTRIBUTE, Enabled: true }
          : undefined,
      });
    },
  );

  it('retains the root secret, and keeps the settings whose change would generate a new one', () => {
    const secret = deployment.named(deployment.outputs.RootSecretArn);
    expect(secret).toMatchObject(KEPT);
    expect(secret.Properties).toEqual({
      Description: expect.any(String),
      GenerateSecretString: { PasswordLength: 64, ExcludePunctuation: true },
    });
  });

  it('leaves nothing else behind, and empties the bucket so that it can go', () => {
    const retained = deployment.resources.filter(({ DeletionPolicy }) =>
      DeletionPolicy?.startsWith('Retain'),
    );
    expect(retained.map(({ Ref }) => Ref)).toEqual([
      ...tablesThatAre(true).map((name) => tableOf(name).Ref),
      deployment.outputs.RootSecretArn,
    ]);
    const emptier = deployment.resources.find(({ Type }) => Type === 'Custom::S3AutoDeleteObjects');
    expect(emptier.Properties.BucketName).toBe(deployment.only('S3::Bucket').Ref);
  });

  it('does not rely on an SSM SecureString, which CloudFormation cannot create', () => {
    expect(JSON.stringify(deployment.stacks)).not.toMatch(/SecureString|ssm-secure/);
  });
});
