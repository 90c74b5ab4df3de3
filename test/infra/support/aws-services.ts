import { ACCOUNT } from './deployment.ts';

/**
 * The services behind the stand-in. Each takes a request, and returns nothing if it is another
 * service's, or else `needs` (what IAM would be asked) and `answer()`.
 */
export function awsServices(deployment, { dynamoUrl, siteFiles }) {
  return [
    (request) => dynamoDb(request, deployment, dynamoUrl),
    (request) => secretsManager(request, deployment),
    (request) => s3(request, siteFiles),
    (request) => cloudFormation(request, deployment),
  ];
}

function dynamoDb({ service, headers, body }, { region }, dynamoUrl) {
  if (service !== 'dynamodb') return undefined;
  const operation = headers['x-amz-target'].split('.')[1];
  const input = JSON.parse(body);
  const tables = input.RequestItems ? Object.keys(input.RequestItems) : [input.TableName];
  return {
    // Each table is held to the keys of the whole call: the stricter way to read IAM's rules.
    needs: tables.map((table) => ({
      action: `dynamodb:${operation}`,
      resource: `arn:aws:dynamodb:${region}:${ACCOUNT}:table/${table}`,
      partitions: partitionKeys(input),
      input,
    })),
    async answer() {
      const passedOn = ['authorization', 'content-type', 'x-amz-date', 'x-amz-target'];
      const response = await fetch(dynamoUrl, {
        method: 'POST',
        headers: Object.fromEntries(passedOn.map((name) => [name, headers[name]])),
        body,
      });
      return { status: response.status, body: await response.text() };
    },
  };
}

function partitionKeys(input) {
  const queried = /\bpk = (:\w+)/.exec(input.KeyConditionExpression ?? '')?.[1];
  if (queried) return [input.ExpressionAttributeValues[queried].S];
  const keys = input.RequestItems
    ? Object.values(input.RequestItems).flatMap(({ Keys }) => Keys)
    : [input.Key ?? input.Item];
  // A call whose keys cannot be told, such as a scan, counts as naming every partition.
  return keys.map((key) => key?.pk.S ?? '(any)');
}

function secretsManager({ service, headers, body }, { secretValues }) {
  if (service !== 'secretsmanager') return undefined;
  const operation = headers['x-amz-target'].split('.')[1];
  const { SecretId } = JSON.parse(body);
  return {
    needs: [{ action: `secretsmanager:${operation}`, resource: SecretId }],
    answer: () =>
      operation === 'GetSecretValue' && secretValues.has(SecretId)
        ? { body: JSON.stringify({ ARN: SecretId, SecretString: secretValues.get(SecretId) }) }
        : { status: 400, body: JSON.stringify({ __type: 'ResourceNotFoundException' }) },
  };
}

function s3({ service, method, url, headers, body }, siteFiles) {
  if (service !== 's3') return undefined;
  // An ACL or a tag would need a further permission.
  if (method !== 'PUT' || headers['x-amz-acl'] || headers['x-amz-tagging']) return undefined;
  const path = decodeURIComponent(url.split('?')[0].slice(1));
  return {
    needs: [{ action: 's3:PutObject', resource: `arn:aws:s3:::${path}` }],
    answer() {
      siteFiles.set(path, { body, contentType: headers['content-type'] });
      return { body: '' };
    },
  };
}

function cloudFormation({ service, region, body }, deployment) {
  const query = new URLSearchParams(body);
  if (service !== 'cloudformation' || query.get('Action') !== 'DescribeStacks') return undefined;
  const name = query.get('StackName');
  const tag = (element, inner) => `<${element}>${inner}</${element}>`;
  return {
    needs: [{ action: 'cloudformation:DescribeStacks', resource: name }],
    answer() {
      if (deployment.stacks[name]?.region !== region) {
        const error =
          tag('Code', 'ValidationError') + tag('Message', `Stack with id ${name} does not exist`);
        return { status: 400, body: tag('ErrorResponse', tag('Error', error)) };
      }
      const outputs = Object.entries(deployment.outputsOf(name)).map(([key, value]) =>
        tag('member', tag('OutputKey', key) + tag('OutputValue', value)),
      );
      const stack =
        tag('StackName', name) +
        tag('StackStatus', 'CREATE_COMPLETE') +
        tag('Outputs', outputs.join(''));
      const result = tag('DescribeStacksResult', tag('Stacks', tag('member', stack)));
      return { body: tag('DescribeStacksResponse', result) };
    },
  };
}
