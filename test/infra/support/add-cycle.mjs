// Imported before the CDK app: names the distribution in the API's CORS settings, which is a cycle.
import { App } from 'aws-cdk-lib';

const { synth } = App.prototype;

App.prototype.synth = function synthWithCycle(options) {
  const stack = this.node.findChild('Postern');
  const api = stack.node.findChild('Api').node.defaultChild;
  api.corsConfiguration = { allowOrigins: [stack.url] };
  return synth.call(this, options);
};
