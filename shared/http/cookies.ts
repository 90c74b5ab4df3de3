import { parse, serialize } from 'cookie';
import type { Visitor } from '../runtime/context.ts';
import type { Host } from '../runtime/host.ts';
import { SECOND } from '../time/units.ts';
import type { HttpEvent } from './messages.ts';

const cookies = {
  session: { name: 'postern_session', sameSite: 'lax' },
  browser: { name: 'postern_browser', sameSite: 'lax' },
  trust: { name: 'postern_trust', sameSite: 'strict' },
} as const;

type CookieKind = keyof typeof cookies;

/** Without a `lifetime`, the cookie ends when the browser closes. */
export function setCookie(host: Host, kind: CookieKind, value: string, lifetime?: number): string {
  return serialize(cookieName(host.origin, kind), value, {
    path: '/',
    httpOnly: true,
    secure: isHttps(host.origin),
    sameSite: cookies[kind].sameSite,
    maxAge: lifetime === undefined ? undefined : Math.floor(lifetime / SECOND),
  });
}

export function clearCookie(host: Host, kind: CookieKind): string {
  return setCookie(host, kind, '', 0);
}

/** What a request carries, unchecked. A bearer token wins over the cookie. */
export function readCredentials(
  host: Host,
  event: HttpEvent,
): Pick<Visitor, 'credential' | 'browserToken' | 'trustCookie'> {
  const jar = parse(event.cookies?.join('; ') ?? '');
  const bearer = /^Bearer +(\S+)$/i.exec(event.headers.authorization?.trim() ?? '')?.[1];
  const session = jar[cookieName(host.origin, 'session')];
  const browser = jar[cookieName(host.origin, 'browser')];
  const browserToken = browser && /^[\w-]{43}$/.test(browser) ? browser : undefined;

  const marks = { browserToken, trustCookie: jar[cookieName(host.origin, 'trust')] };

  if (bearer) return { ...marks, credential: { token: bearer, transport: 'bearer' } };
  if (session) return { ...marks, credential: { token: session, transport: 'cookie' } };
  return marks;
}

/** The prefix keeps a sibling domain, or a plain-HTTP page, from planting the cookie. */
export function cookieName(origin: string, kind: CookieKind): string {
  return `${isHttps(origin) ? '__Host-' : ''}${cookies[kind].name}`;
}

function isHttps(origin: string): boolean {
  return origin.startsWith('https:');
}
