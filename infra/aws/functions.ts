import { Duration, Validations } from 'aws-cdk-lib';
import { Architecture, Code, Function as Lambda, Runtime } from 'aws-cdk-lib/aws-lambda';
import { Construct } from 'constructs';
import { lambdaVariables, tableVariable } from '../../shared/runtime/lambda-variables.ts';
import { tableNames } from '../../shared/storage/tables.ts';
import { type Build, type FunctionName, functionNames } from '../build/layout.ts';
import { grant, type Resources } from './grants.ts';
import { addLoggedRole } from './logged-role.ts';
import { permissions } from './permissions.ts';

export interface FunctionsProps {
  build: Build;
  resources: Resources;
  origin: string;
  extraOrigins: string[];
}

export type Functions = Record<FunctionName, Lambda>;

interface Size {
  memorySize: number;
  timeout: Duration;
}

/** It ends before API Gateway's 30 seconds do, so the handler can still say what went wrong. */
const USUAL_SIZE: Size = { memorySize: 512, timeout: Duration.seconds(28) };

const sizes: Partial<Record<FunctionName, Partial<Size>>> = {
  // Lambda allots CPU by memory, and a sign-in derives a key.
  auth: { memorySize: 1024 },
  jobs: { timeout: Duration.minutes(2) },
};

/** One Lambda for each folder of `functions/`, with a role and a log group of its own. */
export function addFunctions(scope: Construct, props: FunctionsProps): Functions {
  const entries = functionNames.map((name) => {
    const id = `${name.charAt(0).toUpperCase()}${name.slice(1)}`;
    return [name, addFunction(new Construct(scope, id), name, props)];
  });
  return Object.fromEntries(entries) as Functions;
}

function addFunction(scope: Construct, name: FunctionName, props: FunctionsProps): Lambda {
  const { build, resources, origin, extraOrigins } = props;
  const { role, logGroup } = addLoggedRole(scope);
  const tableVariables = tableNames.map((table) => [
    tableVariable(table),
    resources.tables[table].tableName,
  ]);

  // No reserved concurrency: a new account has too little to reserve any, and the deployment fails.
  const lambda = new Lambda(scope, 'Function', {
    description: `Postern: ${name}`,
    code: Code.fromAsset(build.functionFolder(name)),
    handler: 'index.handler',
    runtime: Runtime.NODEJS_24_X,
    architecture: Architecture.ARM_64,
    ...USUAL_SIZE,
    ...sizes[name],
    role,
    logGroup,
    environment: {
      [lambdaVariables.origin]: origin,
      ...(extraOrigins.length > 0 && { [lambdaVariables.extraOrigins]: extraOrigins.join(',') }),
      ...Object.fromEntries(tableVariables),
      ...grant(role, permissions[name], resources),
    },
  });
  Validations.of(lambda).acknowledge({
    id: 'AwsSolutions-L1',
    reason: 'The runtime is the version of Node that the tests run on.',
  });
  return lambda;
}
