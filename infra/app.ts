import { App, Validations } from 'aws-cdk-lib';
import { AwsSolutionsChecks } from 'cdk-nag';
import { addInstallation } from './aws/installation.ts';
import { describeOptions, type Options, readOptions, unknownOptions } from './aws/options.ts';
import { ensureBuilt } from './build/ensure-built.ts';
import { OperatorError } from './operator-error.ts';

/** The CDK's command line falls back to the same region. */
const region = process.env.CDK_DEFAULT_REGION || 'us-east-1';

const app = new App({ autoSynth: false });
const options = optionsOrExit(app.node.getAllContext());

// A deployment undoes every option that it is not given again, so the owner is shown them first.
console.error(`Postern in ${region}. Options: ${describeOptions(options)}`);

addInstallation(app, { options, region, build: await ensureBuilt() });
Validations.of(app).addPlugins(new AwsSolutionsChecks(app));
app.synth();

function optionsOrExit(context: Record<string, unknown>): Options {
  for (const warning of unknownOptions(context)) console.error(warning);
  try {
    return readOptions(context);
  } catch (error) {
    if (!(error instanceof OperatorError)) throw error;
    console.error(`${error.message}\ndocs/deploying.md describes the options.`);
    process.exit(1);
  }
}
