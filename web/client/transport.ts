import type { Answer, Call, Endpoint, Input } from './endpoints.ts';
import { fetchJson } from './fetch-json.ts';
import type { HeldSession } from './held-session.ts';
import { hasCode } from './postern-error.ts';

type SignInAnswer = Answer<'POST /api/auth/login/finish'>;
type SignInEndpoint = { [E in Endpoint]: Answer<E> extends SignInAnswer ? E : never }[Endpoint];

/** How signing in to an account went. The client keeps the session itself. */
export type SignInResult = Omit<SignInAnswer, 'token'>;

/** What every part of the client is built on. */
export interface Transport {
  call: Call;
  /** Calls a route that answers like a sign-in, and keeps the session that it opens. */
  openSession<E extends SignInEndpoint>(endpoint: E, input: Input<E>): Promise<SignInResult>;
  /** Reads a public file of the site. No token is sent. */
  readFile(name: string): Promise<unknown>;
  /** Returns a function that stops listening. */
  onSessionEnd(listener: () => void): () => void;
}

interface Parts {
  params?: Record<string, unknown>;
  query?: Record<string, unknown>;
  body?: unknown;
}

export function createTransport(baseUrl: string, send: typeof fetch, held: HeldSession): Transport {
  const listeners = new Set<() => void>();
  let lastOpening: Promise<unknown> | undefined;

  async function request(endpoint: string, parts: Parts, beforeEnding?: () => unknown) {
    const [method = '', path = ''] = endpoint.split(' ');
    const [token, stamp] = [held.token(), held.stamp()];
    const headers: Record<string, string> = {};
    if (token) headers.authorization = `Bearer ${token}`;
    if (parts.body !== undefined) headers['content-type'] = 'application/json';

    try {
      const body = JSON.stringify(parts.body);
      const init: RequestInit = { method, headers, body, credentials: 'include' };
      return await fetchJson(send, baseUrl + fillPath(path, parts), init);
    } catch (error) {
      if (!hasCode(error, 'not_signed_in')) throw error;
      await beforeEnding?.();
      // A late refusal of an old session must not end the one that replaced it.
      if (stamp && held.stamp() === stamp) {
        held.forget();
        for (const listener of listeners) listener();
      }
      throw error;
    }
  }

  async function open(endpoint: string, parts: Parts): Promise<SignInResult> {
    const { token, ...result } = (await request(endpoint, parts)) as SignInAnswer;
    if (token) held.keepToken(token);
    else held.keepCookie();
    return result;
  }

  // The server ends the old session before its answer with the new one arrives.
  const call = (endpoint: string, parts: Parts = {}) => request(endpoint, parts, () => lastOpening);

  return {
    call: call as Call,
    openSession(endpoint, input) {
      const opening = open(endpoint, input as Parts);
      lastOpening = opening.catch(() => undefined);
      return opening;
    },
    readFile: (name) => fetchJson(send, `${baseUrl}/${name}`),
    onSessionEnd(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
  };
}

function fillPath(template: string, { params = {}, query = {} }: Parts): string {
  const path = template.replace(/\{(\w+)\}/g, (_, name) => encodeURIComponent(`${params[name]}`));
  const given = Object.entries(query).filter(([, value]) => value !== undefined);
  const search = `${new URLSearchParams(given.map(([name, value]) => [name, `${value}`]))}`;
  return search ? `${path}?${search}` : path;
}
