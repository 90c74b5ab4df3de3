import type { MiddlewareObj, Request } from '@middy/core';
import type { Context as LambdaContext } from 'aws-lambda';
import { internalError, Problem } from '../errors/problem.ts';
import { cachedSecret } from '../runtime/cached-secret.ts';
import { contextFactory, type RequestContext } from '../runtime/context.ts';
import type { HttpHost } from '../runtime/host.ts';
import { createLog, errorFields } from '../runtime/log.ts';
import { compress } from './compress.ts';
import { readCredentials } from './cookies.ts';
import { corsHeaders } from './cors.ts';
import { visitorBehindEdge } from './edge.ts';
import type { HttpEvent, HttpResult } from './messages.ts';
import { problemResult } from './problem-result.ts';
import { API_CSP, securityHeaders } from './security-headers.ts';

export type Invocation = LambdaContext & { postern: RequestContext };

type Middleware = MiddlewareObj<HttpEvent, HttpResult, Error, Invocation>;
type Exchange = Request<HttpEvent, HttpResult, Error, Invocation>;

/** Refuses what did not come through the edge, and gives everything else its context. */
export function behindEdge(host: HttpHost): Middleware {
  const createContext = contextFactory(host);
  const edgeSecret = cachedSecret(host.readEdgeSecret, host.now);
  return {
    async before({ event, context }) {
      const visitor = {
        ...visitorBehindEdge(event.headers, await edgeSecret()),
        ...readCredentials(host, event),
      };
      context.postern = { ...createContext(event.requestContext.requestId), visitor };
    },
  };
}

export function compression(): Middleware {
  return {
    after(exchange) {
      const acceptEncoding = exchange.event.headers['accept-encoding'];
      exchange.response &&= compress(exchange.response, acceptEncoding);
    },
  };
}

/** Only a `Problem` is shown. Any other error may hold what a caller should not see. */
export function problemAnswers(host: HttpHost): Middleware {
  return {
    onError(exchange) {
      const { error, event } = exchange;
      const problem = error instanceof Problem ? error : internalError();
      if (problem.status >= 500) {
        const log = createLog(host, event.requestContext.requestId);
        log('error', 'request_failed', { code: problem.code, ...errorFields(error) });
      }
      exchange.response = problemResult(problem, host.now());
    },
  };
}

export function standardHeaders(host: HttpHost): Middleware {
  return onEveryAnswer(({ event }, response) => {
    response.headers = {
      ...response.headers,
      ...securityHeaders(host.origin, API_CSP),
      ...corsHeaders(host, event.headers.origin),
      'cache-control': 'no-store',
      vary: 'origin, accept-encoding',
    };
  });
}

/** Logs the route's pattern and never the URL, whose query holds tokens. */
export function accessLog(host: HttpHost): Middleware {
  return onEveryAnswer(({ event, context, error }, response) => {
    const { requestId, timeEpoch } = event.requestContext;
    createLog(host, requestId)('info', 'request', {
      route: event.routeKey,
      status: response.statusCode,
      code: error instanceof Problem ? error.code : undefined,
      ms: host.now() - timeEpoch,
      address: context.postern?.visitor.address,
    });
  });
}

function onEveryAnswer(visit: (exchange: Exchange, response: HttpResult) => void): Middleware {
  const run = (exchange: Exchange) => {
    if (exchange.response) visit(exchange, exchange.response);
  };
  return { after: run, onError: run };
}
