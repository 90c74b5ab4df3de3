import { createTokenStore, type TokenStorage } from './token-store.ts';

/** What this browser knows of its session. It holds a token or a cookie, never both. */
export interface HeldSession {
  /** The storage keys whose change means that another tab signed in or out. */
  keys: string[];
  token(): string | undefined;
  /** Differs from one session to the next. `undefined` when none is known. */
  stamp(): string | undefined;
  keepToken(token: string): void;
  keepCookie(): void;
  forget(): void;
}

export function holdSession(baseUrl: string, storage: () => TokenStorage): HeldSession {
  // A token is filed under its server, so that one page never sends it to another.
  const token = createTokenStore(`postern.token:${baseUrl}`, storage);
  // Script cannot see the cookie, so this mark stands for it. It is no secret and opens nothing.
  const mark = createTokenStore(`postern.cookie:${baseUrl}`, storage);

  return {
    keys: [token.key, mark.key],
    token: token.read,
    stamp: () => token.read() ?? mark.read(),
    keepToken(value) {
      token.write(value);
      mark.write(undefined);
    },
    keepCookie() {
      // The server prefers a bearer header to the cookie, so an older token would hide it.
      token.write(undefined);
      mark.write(`${Math.random()}`);
    },
    forget() {
      token.write(undefined);
      mark.write(undefined);
    },
  };
}
