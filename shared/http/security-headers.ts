import { POSTER_ORIGIN } from '../media/titles.ts';
import { PWNED_ORIGIN } from '../passwords/pwned.ts';

export const HSTS_MAX_AGE_SECONDS = 2 * 365 * 24 * 60 * 60;

/** For the web app. WebAssembly, which stretches passwords, needs `wasm-unsafe-eval`. */
export const PAGE_CSP = [
  "default-src 'none'",
  "script-src 'self' 'wasm-unsafe-eval'",
  "style-src 'self'",
  `img-src 'self' data: ${POSTER_ORIGIN}`,
  `connect-src 'self' ${PWNED_ORIGIN}`,
  "worker-src 'self'",
  "manifest-src 'self'",
  "base-uri 'none'",
  "form-action 'self'",
  "frame-ancestors 'none'",
].join('; ');

export const API_CSP = "default-src 'none'; frame-ancestors 'none'";

/** What every answer carries, from the API and from the site alike. */
export function securityHeaders(origin: string, csp: string): Record<string, string> {
  return {
    'content-security-policy': csp,
    'x-content-type-options': 'nosniff',
    'x-frame-options': 'DENY',
    'referrer-policy': 'no-referrer',
    ...(origin.startsWith('https:') && {
      'strict-transport-security': `max-age=${HSTS_MAX_AGE_SECONDS}`,
    }),
  };
}
