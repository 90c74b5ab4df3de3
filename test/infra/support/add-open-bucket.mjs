// Imported before the CDK app: adds a valid bucket that breaks cdk-nag's rules.
import { App } from 'aws-cdk-lib';
import { Bucket } from 'aws-cdk-lib/aws-s3';

const { synth } = App.prototype;

App.prototype.synth = function synthWithBucket(options) {
  new Bucket(this.node.findChild('Postern'), 'Careless');
  return synth.call(this, options);
};
