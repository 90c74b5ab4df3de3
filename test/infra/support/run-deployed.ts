import { startTmdb } from '../../support/tmdb-stand-in.ts';
import { connectVisitor } from './api-gateway.ts';
import { OWNER, startAwsStandIn } from './aws-stand-in.ts';
import { startLambdas } from './lambda-processes.ts';
import { runNode } from './synthesize.ts';

/** A deployment brought to life on loopback: its bundles, its data and the owner's terminal. */
export async function runDeployed(deployment) {
  const tmdb = await startTmdb();
  const aws = await startAwsStandIn(deployment);
  const lambdas = await startLambdas(deployment, aws, { TMDB_API_URL: tmdb.url });
  const runCommand = (args) => runNode(['infra/cli/main.ts', ...args], aws.environmentOf(OWNER));

  return {
    ...connectVisitor(deployment, lambdas),
    deployment,
    aws,
    logs: lambdas.logs,
    runCommand,

    /** Runs a command on the stack, and returns what it printed. It must succeed. */
    async postern(...args) {
      const target = ['--stack', deployment.appStack, '--region', deployment.region];
      const { status, stdout, stderr } = await runCommand([...args, ...target]);
      if (status !== 0) throw new Error(`postern ${args.join(' ')}: ${stderr}`);
      return stdout.trim();
    },

    async runSchedule() {
      for (const { Arn } of deployment.only('Events::Rule').Properties.Targets) {
        await lambdas.invoke(Arn, { source: 'aws.events', 'detail-type': 'Scheduled Event' });
      }
    },

    async close() {
      lambdas.close();
      tmdb.stop();
      await aws.close();
    },
  };
}
