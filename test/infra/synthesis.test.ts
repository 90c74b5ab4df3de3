import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { tableOutput } from '../../infra/aws/outputs.ts';
import { tableNames } from '../../shared/storage/tables.ts';
import { deploy } from './support/deployment.ts';
import { runApp, synthesize, variantNames } from './support/synthesize.ts';

async function runOnce(settings) {
  const folder = await mkdtemp(join(tmpdir(), 'postern-synth-'));
  onTestFinished(() => rm(folder, { recursive: true, force: true }));
  return runApp(folder, settings);
}

async function regionsOf(variant) {
  const { stacks } = await synthesize(variant);
  return Object.fromEntries(Object.entries(stacks).map(([name, { region }]) => [name, region]));
}

describe('synthesis', () => {
  it('refuses a bad option with a message and no stack trace', async () => {
    const { status, stderr } = await runOnce({ context: { waf: 'maybe', domian: 'a.example' } });
    expect(status).toBe(1);
    expect(stderr.trim().split('\n')).toEqual([
      expect.stringContaining('"domian" is ignored'),
      'waf is "maybe". It must be true or false.',
      'docs/deploying.md describes the options.',
    ]);
  });

  it('fails on a dependency cycle, which by default only warns, and on a rule of cdk-nag', async () => {
    const { status, stderr } = await runOnce({ preload: './test/infra/support/add-faults.mjs' });
    expect(stderr).toMatch(/(error|fatal).*circular/i);
    expect(stderr).toContain('AwsSolutions-S10');
    expect(status).toBe(1);
  });

  it('gives two stacks from `cdk synth` with no credentials, region, Docker or Node on the path', async () => {
    expect(await regionsOf('plain')).toEqual({ PosternData: 'us-east-1', Postern: 'us-east-1' });
  });

  it('adds a stack for WAF with no region set', async () => {
    expect(await regionsOf('guarded')).toEqual({
      PosternData: 'us-east-1',
      'PosternWaf-us-east-1': 'us-east-1',
      Postern: 'us-east-1',
    });
  });

  it("keeps WAF and the certificate in us-east-1, under the installation's name and region", async () => {
    expect(await regionsOf('full')).toEqual({
      'PosternData-a-very-long-name-20c': 'eu-west-1',
      'PosternWaf-a-very-long-name-20c-eu-west-1': 'us-east-1',
      'PosternCertificate-a-very-long-name-20c-eu-west-1': 'us-east-1',
      'Postern-a-very-long-name-20c': 'eu-west-1',
    });
  });

  it.each(variantNames)('has no warning to show for the %s variant', async (variant) => {
    expect((await synthesize(variant)).printed).not.toMatch(/warning|is ignored/i);
  });

  it.each(variantNames)(
    'exports nothing that could block a change in the %s variant',
    async (variant) => {
      const { stacks } = await synthesize(variant);
      expect(JSON.stringify(stacks)).not.toMatch(/"Export"|ImportValue|CrossRegionExport/);
    },
  );

  it('shows the options in force, and records them in an output', async () => {
    const [plain, guarded] = [await deploy('plain'), await deploy('guarded')];
    expect(plain.printed).toContain('Postern in us-east-1. Options: none');
    expect(guarded.outputs.Options).toMatch(/^-c domain=auth\.example\.com .* -c waf=true /);
    expect(guarded.printed).toContain(guarded.outputs.Options);
  });

  it('outputs the URL and the next command', async () => {
    expect((await deploy('plain')).outputs).toMatchObject({
      Url: 'https://d111111abcdef8.cloudfront.net',
      NextCommand: 'npx postern init --stack Postern --region us-east-1',
    });
    expect((await deploy('full')).outputs).toMatchObject({
      Url: 'https://auth.example.com',
      DnsTarget: 'd111111abcdef8.cloudfront.net',
      NextCommand: 'npx postern init --stack Postern-a-very-long-name-20c --region eu-west-1',
    });
  });

  it('outputs where the tables and the root secret are', async () => {
    const { outputs, named } = await deploy('plain');
    expect(named(outputs.RootSecretArn).id).toMatch(/^RootSecret/);
    for (const output of tableNames.map(tableOutput)) {
      expect(named(outputs[output]).id).toMatch(output);
    }
  });
});
