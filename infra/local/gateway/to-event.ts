import { isUtf8 } from 'node:buffer';
import type { IncomingHttpHeaders } from 'node:http';
import { randomId } from '../../../shared/crypto/tokens.ts';
import type { HttpEvent } from '../../../shared/http/messages.ts';
import { allRoutes, type ServedRoute } from '../../../shared/routes/index.ts';
import { matchPath, routeKey } from '../../../shared/routes/route.ts';
import { toIso } from '../../../shared/time/units.ts';

export interface RawRequest {
  method: string;
  url: URL;
  headers: IncomingHttpHeaders;
  body: Buffer;
  sourceIp: string;
  now: number;
}

/** As in API Gateway, a literal segment wins over a parameter. */
export function findRoute(method: string, path: string): ServedRoute | undefined {
  const matches = allRoutes.filter((route) => route.method === method && matchPath(route, path));
  return matches.find((route) => route.path === path) ?? matches[0];
}

/** Builds the event that API Gateway's payload version 2 would deliver. */
export function toEvent({ method, url, headers, body, sourceIp, now }: RawRequest): HttpEvent {
  const route = findRoute(method, url.pathname);
  const key = route ? routeKey(route) : '$default';
  const { cookie, ...others } = headers;
  const isText = /^(text\/|application\/json)/i.test(headers['content-type'] ?? '') && isUtf8(body);

  return {
    version: '2.0',
    routeKey: key,
    rawPath: url.pathname,
    rawQueryString: url.search.slice(1),
    cookies: cookie?.split(/;\s*/),
    headers: mapValues(others, (value) => `${value}`),
    queryStringParameters: url.search ? joinRepeats(url.searchParams) : undefined,
    pathParameters: route && mapValues(matchPath(route, url.pathname) ?? {}, decodeSegment),
    body: body.length > 0 ? body.toString(isText ? 'utf8' : 'base64') : undefined,
    isBase64Encoded: body.length > 0 && !isText,
    requestContext: {
      accountId: 'local',
      apiId: 'local',
      domainName: url.hostname,
      domainPrefix: 'local',
      http: {
        method,
        path: url.pathname,
        protocol: 'HTTP/1.1',
        sourceIp,
        userAgent: headers['user-agent'] ?? '',
      },
      requestId: randomId(),
      routeKey: key,
      stage: '$default',
      time: toIso(now),
      timeEpoch: now,
    },
  };
}

function joinRepeats(query: URLSearchParams): Record<string, string> {
  return Object.fromEntries([...query.keys()].map((name) => [name, query.getAll(name).join(',')]));
}

function decodeSegment(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}

function mapValues<T>(
  record: Record<string, T>,
  map: (value: T) => string,
): Record<string, string> {
  return Object.fromEntries(Object.entries(record).map(([name, value]) => [name, map(value)]));
}
