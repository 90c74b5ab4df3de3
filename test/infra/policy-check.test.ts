import { describe, expect, it } from 'vitest';
import { allows, flatten, unusedGrants } from './support/iam.ts';

const grant = { action: 'dynamodb:Query', resource: 'table/a', partitions: ['one', 'many#*'] };
const call = { action: 'dynamodb:Query', resource: 'table/a', partitions: ['many#7'] };

describe('the check that holds calls against a policy', () => {
  it('allows a call within a grant', () => {
    expect(allows(grant, call)).toBe(true);
  });

  it.each([
    ['another action', { action: 'dynamodb:Scan' }],
    ['another resource', { resource: 'table/ab' }],
    ['another partition', { partitions: ['ones'] }],
    ['a batch with one key outside the grant', { partitions: ['one', 'two'] }],
  ])('refuses %s', (_, change) => {
    expect(allows(grant, { ...call, ...change })).toBe(false);
  });

  it('holds a send to the sender that its grant names', () => {
    const [sending] = flatten({
      Effect: 'Allow',
      Action: 'ses:SendEmail',
      Resource: 'identity/*',
      Condition: { StringEquals: { 'ses:FromAddress': 'a@example.com' } },
    });
    const send = (from) =>
      allows(sending, { action: 'ses:SendEmail', resource: 'identity/b', from });
    expect(['a@example.com', 'A@example.com', undefined].map(send)).toEqual([true, false, false]);
  });

  it('reports a grant, a partition and a wildcard action that no call needed', () => {
    const everything = { action: 'dynamodb:*', resource: 'table/a' };
    const elsewhere = { action: 'dynamodb:Query', resource: 'table/b' };
    expect(unusedGrants([grant, everything, elsewhere], [call])).toEqual([
      { ...grant, partitions: ['one'] },
      everything,
      elsewhere,
    ]);
  });

  it.each([{ Effect: 'Deny' }, { NotResource: 'b' }, { Condition: { Bool: { key: 'true' } } }])(
    'does not guess at a statement with %j',
    (change) => {
      const statement = { Effect: 'Allow', Action: 's3:PutObject', Resource: 'a', ...change };
      expect(() => flatten(statement)).toThrow('Cannot judge');
    },
  );
});
