import type { Answer, Call, Endpoint, Input } from './endpoints.ts';
import { fetchJson } from './fetch-json.ts';
import type { HeldSession } from './held-session.ts';
import { hasCode } from './postern-error.ts';

type SignInAnswer = Answer<'POST /api/auth/login/finish'>;
type SignInEndpoint = { [E in Endpoint]: Answer<E> extends SignInAnswer ? E : never }[Endpoint];

/** A sign-in that is complete. The client keeps the session itself. */
export type SignedIn = Omit<Extract<SignInAnswer, { status: 'authenticated' }>, 'token'>;

/** A sign-in that waits for one of `methods`. With none listed, only an admin can help. */
export type SecondStepDue = Extract<SignInAnswer, { status: 'second_factor_required' }>;

/** How signing in to an account went. Tell the two apart by `status`. */
export type SignInResult = SignedIn | SecondStepDue;

type ResultOf<E extends Endpoint> = Extract<SignInResult, Pick<Answer<E> & SignInAnswer, 'status'>>;

/** What every part of the client is built on. */
export interface Transport {
  call: Call;
  /** Calls a route that answers like a sign-in, and keeps the session that it opens. */
  openSession<E extends SignInEndpoint>(endpoint: E, input: Input<E>): Promise<ResultOf<E>>;
  /** Reads a public file of the site. No token is sent. */
  readFile(name: string): Promise<unknown>;
  /** Returns a function that stops listening. */
  onSessionEnd(listener: () => void): () => void;
  /** Returns a function that stops listening. */
  onEnrolmentRequired(listener: () => void): () => void;
}

interface Parts {
  params?: Record<string, unknown>;
  query?: Record<string, unknown>;
  body?: unknown;
}

export function createTransport(baseUrl: string, send: typeof fetch, held: HeldSession): Transport {
  const sessionEnd = createEvent();
  const enrolmentRequired = createEvent();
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
      if (hasCode(error, 'enrolment_required') && held.stamp() === stamp) enrolmentRequired.emit();
      if (!hasCode(error, 'not_signed_in')) throw error;
      await beforeEnding?.();
      // A late refusal of an old session must not end the one that replaced it.
      if (stamp && held.stamp() === stamp) {
        held.forget();
        sessionEnd.emit();
      }
      throw error;
    }
  }

  async function open(endpoint: string, parts: Parts): Promise<SignInResult> {
    const answer = (await request(endpoint, parts)) as SignInAnswer;
    // No session was opened, so whichever one is held stays as it is.
    if (answer.status === 'second_factor_required') return answer;

    const { token, ...result } = answer;
    if (token) held.keepToken(token);
    else held.keepCookie();
    return result;
  }

  // The server ends the old session before its answer with the new one arrives.
  const call = (endpoint: string, parts: Parts = {}) => request(endpoint, parts, () => lastOpening);

  return {
    call: call as Call,
    openSession<E extends SignInEndpoint>(endpoint: E, input: Input<E>) {
      const opening = open(endpoint, input as Parts);
      lastOpening = opening.catch(() => undefined);
      return opening as Promise<ResultOf<E>>;
    },
    readFile: (name) => fetchJson(send, `${baseUrl}/${name}`),
    onSessionEnd: sessionEnd.listen,
    onEnrolmentRequired: enrolmentRequired.listen,
  };
}

function createEvent() {
  const listeners = new Set<() => void>();
  return {
    listen(listener: () => void): () => void {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
    emit(): void {
      for (const listener of listeners) listener();
    },
  };
}

function fillPath(template: string, { params = {}, query = {} }: Parts): string {
  const path = template.replace(/\{(\w+)\}/g, (_, name) => encodeURIComponent(`${params[name]}`));
  const given = Object.entries(query).filter(([, value]) => value !== undefined);
  const search = `${new URLSearchParams(given.map(([name, value]) => [name, `${value}`]))}`;
  return search ? `${path}?${search}` : path;
}
