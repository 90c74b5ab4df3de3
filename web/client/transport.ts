import type { Call } from './endpoints.ts';
import { fetchJson } from './fetch-json.ts';
import { hasCode } from './postern-error.ts';
import type { TokenStore } from './token-store.ts';

/** What every part of the client is built on. */
export interface Transport {
  call: Call;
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

export function createTransport(
  baseUrl: string,
  send: typeof fetch,
  tokens: TokenStore,
): Transport {
  const listeners = new Set<() => void>();

  async function call(endpoint: string, parts: Parts = {}): Promise<unknown> {
    const [method = '', path = ''] = endpoint.split(' ');
    const token = tokens.read();
    const headers: Record<string, string> = {};
    if (token) headers.authorization = `Bearer ${token}`;
    if (parts.body !== undefined) headers['content-type'] = 'application/json';

    try {
      const init = { method, headers, body: JSON.stringify(parts.body) };
      return await fetchJson(send, baseUrl + fillPath(path, parts), init);
    } catch (error) {
      // A late refusal of an old token must not end the session that replaced it.
      if (hasCode(error, 'not_signed_in') && tokens.read() === token) {
        tokens.write(undefined);
        for (const listener of listeners) listener();
      }
      throw error;
    }
  }

  return {
    call: call as Call,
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
