import { randomUUID } from 'node:crypto';
import { gunzipSync } from 'node:zlib';
import { matchPath } from '../../../shared/routes/route.ts';
import { throughCloudFront } from './cloudfront.ts';
import { ACCOUNT } from './deployment.ts';
import { isLike } from './iam.ts';
import { judge } from './waf.ts';

export function apiHost(deployment) {
  const api = deployment.only('ApiGatewayV2::Api').Ref;
  return `${api}.execute-api.${deployment.region}.amazonaws.com`;
}

/** The synthesised routes, each with its integration and whether it may invoke that function. */
export function gatewayRoutes(deployment) {
  const api = deployment.only('ApiGatewayV2::Api').Ref;
  const { StageName } = deployment.only('ApiGatewayV2::Stage').Properties;
  const permissions = deployment.ofType('Lambda::Permission').map(({ Properties }) => Properties);

  return deployment.ofType('ApiGatewayV2::Route').map(({ Properties: { RouteKey, Target } }) => {
    const integration = deployment.named(Target.replace('integrations/', '')).Properties;
    const source = `arn:aws:execute-api:${deployment.region}:${ACCOUNT}:${api}/${StageName}/${RouteKey.replace(' ', '')}`;
    const mayInvoke = permissions.some(
      ({ FunctionName, Principal, SourceArn }) =>
        FunctionName === integration.IntegrationUri &&
        Principal === 'apigateway.amazonaws.com' &&
        isLike(SourceArn, source),
    );
    return { key: RouteKey, integration, mayInvoke };
  });
}

/** Sends requests along the synthesised firewall, distribution and routes to the running bundles. */
export function connectVisitor(deployment, lambdas) {
  const routes = gatewayRoutes(deployment);
  const [webAcl] = deployment.ofType('WAFv2::WebACL');
  const served = new Set();

  function routeFor(method, path) {
    for (const route of routes) {
      const [routeMethod, routePath] = route.key.split(' ');
      const params = routeMethod === method && matchPath({ path: routePath }, path);
      if (params) return { ...route, params };
    }
    return routes.find(({ key }) => key === '$default');
  }

  /** `direct` goes to API Gateway's own URL, past CloudFront. */
  async function send(method, target, { json, form, token, headers, address, direct } = {}) {
    const url = new URL(target, deployment.outputs.Url);
    const request = new Request(url, {
      method,
      body: form ?? JSON.stringify(json),
      headers: {
        ...(json && { 'content-type': 'application/json' }),
        ...(token && { authorization: `Bearer ${token}` }),
        ...headers,
      },
    });
    const body = Buffer.from(await request.arrayBuffer());
    let sent = { path: url.pathname, headers: Object.fromEntries(request.headers), address };
    if (!direct) {
      const verdict = webAcl && judge(webAcl.Properties, { path: sent.path, body: `${body}` });
      if (webAcl && verdict !== 'allowed') throw new Error(`${verdict} blocked ${target}`);
      sent = throughCloudFront(deployment, sent);
      if (sent.origin.DomainName !== apiHost(deployment)) throw new Error(`${target} went to S3`);
    }

    const route = routeFor(method, sent.path);
    const result = await lambdas.invoke(route.integration.IntegrationUri, {
      version: '2.0',
      routeKey: route.key,
      rawPath: sent.path,
      rawQueryString: url.search.slice(1),
      ...eventHeaders(sent.headers),
      queryStringParameters: url.search ? eventQuery(url.searchParams) : undefined,
      pathParameters: route.params,
      body: body.toString(form ? 'base64' : 'utf8') || undefined,
      isBase64Encoded: Boolean(form),
      requestContext: {
        requestId: randomUUID(),
        timeEpoch: Date.now(),
        // Behind CloudFront, this is one of CloudFront's addresses.
        http: { method, path: sent.path, sourceIp: '198.51.100.1' },
      },
    });
    if (result.statusCode < 400) served.add(route.key);
    return readResult(result);
  }

  return { send, served };
}

function eventHeaders({ cookie, ...headers }) {
  return { headers, cookies: cookie?.split('; ') };
}

function eventQuery(query) {
  return Object.fromEntries(query.keys().map((key) => [key, query.getAll(key).join(',')]));
}

function readResult({ statusCode, headers, cookies, body, isBase64Encoded }) {
  const bytes = Buffer.from(body, isBase64Encoded ? 'base64' : 'utf8');
  const text = `${headers['content-encoding'] === 'gzip' ? gunzipSync(bytes) : bytes}`;
  return { status: statusCode, headers, cookies, body: text ? JSON.parse(text) : undefined };
}
