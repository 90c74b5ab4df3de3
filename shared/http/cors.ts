import { type Host, isAllowedOrigin } from '../runtime/host.ts';

/** Lets pages of an allowed origin, and no others, read an answer. */
export function corsHeaders(host: Host, origin: string | undefined): Record<string, string> {
  if (!origin || !isAllowedOrigin(host, origin)) return {};
  return {
    'access-control-allow-origin': origin,
    'access-control-allow-credentials': 'true',
    'access-control-expose-headers':
      'retry-after, x-ratelimit-limit, x-ratelimit-remaining, x-ratelimit-reset',
  };
}

export function preflightHeaders(methods: string[]): Record<string, string> {
  return {
    'access-control-allow-methods': methods.join(', '),
    'access-control-allow-headers': 'authorization, content-type',
    'access-control-max-age': '7200',
  };
}
