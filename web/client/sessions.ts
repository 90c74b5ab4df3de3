import type { Answer } from './endpoints.ts';
import { hasCode } from './postern-error.ts';
import type { TokenStore } from './token-store.ts';
import type { Transport } from './transport.ts';

/** Who is signed in, and until when. */
export type Session = Answer<'GET /api/auth/session'>;

/** A person's id, display name and role. */
export type User = Session['user'];

export function sessionCalls({ call, onSessionEnd }: Transport, tokens: TokenStore) {
  return {
    /** The current session, or `undefined` when nobody is signed in. */
    async session(): Promise<Session | undefined> {
      if (!tokens.read()) return undefined;
      return call('GET /api/auth/session').catch(unlessSignedOut);
    },

    /** Ends the session. The token is forgotten even when this rejects. */
    async signOut(): Promise<void> {
      try {
        await call('POST /api/auth/logout').catch(unlessSignedOut);
      } finally {
        tokens.write(undefined);
      }
    },

    /** Listens for the server refusing the session. Returns a function that stops listening. */
    onSessionEnd,

    /** Listens for another tab signing in or out. Returns a function that stops listening. */
    onSessionChangeElsewhere(listener: () => void): () => void {
      const check = ({ key }: StorageEvent) => {
        // The key is null when the whole storage was cleared.
        if (key === tokens.key || key === null) listener();
      };
      globalThis.addEventListener?.('storage', check);
      return () => globalThis.removeEventListener?.('storage', check);
    },
  };
}

function unlessSignedOut(error: unknown): undefined {
  if (!hasCode(error, 'not_signed_in')) throw error;
  return undefined;
}
