import { Stack } from 'aws-cdk-lib';
import { describe, expect, it } from 'vitest';
import { addEmailIdentity } from '../../infra/aws/email-identity.ts';
import { functionNames } from '../../infra/build/layout.ts';
import { ACCOUNT, deploy } from './support/deployment.ts';
import { allows, grantsOf } from './support/iam.ts';

const plain = await deploy('plain');
const guarded = await deploy('guarded');
const full = await deploy('full');

const SENDER = 'hello@mail.auth.example.com';

describe('the SES identity', () => {
  it('is absent without a sender, as are the grants, the variable and the output', () => {
    expect(JSON.stringify(plain.stacks)).not.toMatch(/AWS::SES|"ses:|POSTERN_SES_FROM|EmailFrom/);
  });

  it('is the address where no zone holds its domain', () => {
    expect(guarded.only('SES::EmailIdentity').Properties).toEqual({
      EmailIdentity: 'Postern@example.com',
    });
    expect(guarded.ofType('Route53::RecordSet')).toEqual([]);
    expect(guarded.outputs.EmailFrom).toBe('Postern@example.com');
  });

  it("is the domain where the zone holds it, with its DKIM records, in the app's region", () => {
    expect(full.only('SES::EmailIdentity')).toMatchObject({
      stack: full.appStack,
      Properties: { EmailIdentity: 'mail.auth.example.com' },
    });
    const records = full.ofType('Route53::RecordSet').map(({ Properties }) => Properties);
    expect(records.filter(({ Type }) => Type === 'CNAME')).toMatchObject(
      [1, 2, 3].map((n) => ({
        HostedZoneId: 'Z0123456789ABC',
        Name: `token${n}._domainkey.mail.auth.example.com`,
        ResourceRecords: [`token${n}.dkim.amazonses.com`],
      })),
    );
    expect(full.outputs.EmailFrom).toBe(SENDER);
  });

  it('is left alone when it exists already', () => {
    const stack = new Stack();
    addEmailIdentity(stack, { from: SENDER, identity: 'existing' }, 'Z0123456789ABC');
    expect(stack.node.children).toEqual([]);
  });
});

describe('sending', () => {
  const sendersOf = (from, resource, region = full.region) => {
    const arn = `arn:aws:ses:${region}:${ACCOUNT}:${resource}`;
    const call = { action: 'ses:SendEmail', resource: arn, from };
    return functionNames
      .filter((name) => grantsOf(full, full.functions[name]).some((grant) => allows(grant, call)))
      .sort();
  };

  it.each([
    ["the sender's domain", 'identity/mail.auth.example.com'],
    ['a recipient, in the sandbox', 'identity/ana@example.org'],
    ["the identity's configuration set", 'configuration-set/my-first-configuration-set'],
  ])('is allowed to the four functions that send when SES asks about %s', (_, resource) => {
    expect(sendersOf(SENDER, resource)).toEqual(['account', 'admin', 'auth', 'jobs']);
  });

  it('is allowed to none as another sender, or in another region', () => {
    expect(sendersOf('boss@mail.auth.example.com', 'identity/mail.auth.example.com')).toEqual([]);
    expect(sendersOf(SENDER, 'identity/mail.auth.example.com', 'us-east-1')).toEqual([]);
  });

  it('is set up for the same functions, and no other', () => {
    const told = functionNames.filter(
      (name) => full.functions[name].Properties.Environment.Variables.POSTERN_SES_FROM === SENDER,
    );
    expect(told.sort()).toEqual(['account', 'admin', 'auth', 'jobs']);
  });
});
