// Imported before the CDK app: plants one fault for each of its two checks.
import { App } from 'aws-cdk-lib';
import { Bucket } from 'aws-cdk-lib/aws-s3';

const { synth } = App.prototype;

App.prototype.synth = function synthWithFaults(options) {
  const stack = this.node.findChild('Postern');
  // Naming the distribution in the API's CORS settings is a cycle.
  stack.node.findChild('Api').node.defaultChild.corsConfiguration = { allowOrigins: [stack.url] };
  // A valid bucket that breaks cdk-nag's rules.
  new Bucket(stack, 'Careless');
  return synth.call(this, options);
};
