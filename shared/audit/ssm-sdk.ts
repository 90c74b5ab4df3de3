// Importing the package itself on first use would bundle every one of its commands.
export { GetParameterCommand, PutParameterCommand, SSMClient } from '@aws-sdk/client-ssm';
