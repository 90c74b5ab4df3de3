import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Context as LambdaContext } from 'aws-lambda';
import { internalError, Problem } from '../../../shared/errors/problem.ts';
import { EDGE_SECRET_HEADER, VIEWER_ADDRESS_HEADER } from '../../../shared/http/edge.ts';
import type { LambdaHandler } from '../../../shared/http/http-function.ts';
import type { HttpResult } from '../../../shared/http/messages.ts';
import { problemResult } from '../../../shared/http/problem-result.ts';
import { bodyTooLarge } from '../../../shared/http/read-body.ts';
import { PAGE_CSP, securityHeaders } from '../../../shared/http/security-headers.ts';
import { noSuchRoute } from '../../../shared/http/unrouted.ts';
import type { AddressRange } from '../../../shared/network/addresses.ts';
import {
  apiPrefixes,
  FALLBACK_FUNCTION,
  type HttpFunctionName,
} from '../../../shared/routes/index.ts';
import { DEFAULT_MAX_BODY_BYTES, type Route } from '../../../shared/routes/route.ts';
import type { HttpHost } from '../../../shared/runtime/host.ts';
import { createLog, errorFields } from '../../../shared/runtime/log.ts';
import { SECOND } from '../../../shared/time/units.ts';
import { serveSite } from './site.ts';
import { findRoute, toEvent } from './to-event.ts';
import { viewerAddress } from './viewer-address.ts';

/** Resolves once the answer is sent, and never rejects. */
export type Gateway = (request: IncomingMessage, response: ServerResponse) => Promise<void>;

interface GatewayOptions {
  host: HttpHost;
  handlers: Record<HttpFunctionName, LambdaHandler>;
  siteFolders: string[];
  trustedProxies: AddressRange[];
}

/** API Gateway's own limits, so that what works here works there. */
const TIMEOUT = 30 * SECOND;
const MAX_HEAD_BYTES = 10_240;

/** Stands in for CloudFront and API Gateway. */
export function createGateway(options: GatewayOptions): Gateway {
  const { host, handlers, siteFolders, trustedProxies } = options;

  async function answer(request: IncomingMessage): Promise<HttpResult> {
    const { method = 'GET', url: target = '' } = request;
    if (!target.startsWith('/')) throw new Problem('invalid_input', 'The URL must be a path.');
    const url = new URL(`${host.origin}${target}`);

    if (!apiPrefixes.some((prefix) => url.pathname.startsWith(`/${prefix}/`))) {
      if (method !== 'GET' && method !== 'HEAD') {
        throw noSuchRoute();
      }
      return serveSite(siteFolders, url.pathname, request.headers['accept-encoding']);
    }

    if (target.length + request.rawHeaders.join(': ').length > MAX_HEAD_BYTES) {
      throw new Problem('head_too_large', `The URL and headers exceed ${MAX_HEAD_BYTES} bytes.`);
    }
    const route = findRoute(method, url.pathname);
    const sourceIp = viewerAddress(request, trustedProxies);
    const body = await receiveBody(request, route);
    const headers = {
      ...request.headers,
      [VIEWER_ADDRESS_HEADER]: sourceIp,
      [EDGE_SECRET_HEADER]: await host.readEdgeSecret(),
    };
    const event = toEvent({ method, url, headers, body, sourceIp, now: host.now() });
    const deadline = performance.now() + TIMEOUT;
    const invocation = { getRemainingTimeInMillis: () => deadline - performance.now() };
    return handlers[route?.servedBy ?? FALLBACK_FUNCTION](event, invocation as LambdaContext);
  }

  function explain(error: unknown): HttpResult {
    if (error instanceof Problem) return problemResult(error, host.now());
    createLog(host, 'gateway')('error', 'request_failed', errorFields(error));
    return explain(internalError());
  }

  return async (request, response) => {
    const result = await answer(request).catch(explain);
    const defaults = { ...securityHeaders(host.origin, PAGE_CSP), 'cache-control': 'no-store' };
    send(response, { ...result, headers: { ...defaults, ...result.headers } });
  };
}

/** Past the limit the rest is read and dropped, so that the client gets to see its 413. */
function receiveBody(request: IncomingMessage, route: Route | undefined): Promise<Buffer> {
  const limit = route?.maxBodyBytes ?? DEFAULT_MAX_BODY_BYTES;
  return new Promise((resolve, reject) => {
    if (Number(request.headers['content-length']) > limit) reject(bodyTooLarge(route));
    const chunks: Buffer[] = [];
    let size = 0;
    request.on('data', (chunk: Buffer) => {
      size += chunk.length;
      if (size > limit) reject(bodyTooLarge(route));
      else chunks.push(chunk);
    });
    request.on('end', () => resolve(Buffer.concat(chunks)));
    request.on('error', () => reject(new Problem('malformed_body', 'The body was cut short.')));
  });
}

function send(response: ServerResponse, result: HttpResult): void {
  const body = Buffer.from(result.body, result.isBase64Encoded ? 'base64' : 'utf8');
  response.writeHead(result.statusCode, {
    ...result.headers,
    ...(result.statusCode !== 204 && { 'content-length': body.length }),
    ...(result.cookies?.length && { 'set-cookie': result.cookies }),
  });
  response.end(body);
}
