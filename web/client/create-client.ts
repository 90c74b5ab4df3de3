import { fetchHouseholdToken, type HouseholdCredentials } from './household/sign-in.ts';
import { mediaCalls } from './media.ts';
import { type Session, sessionCalls } from './sessions.ts';
import { createTokenStore, type TokenStorage } from './token-store.ts';
import { createTransport } from './transport.ts';

/** A page that Postern itself serves needs none of these. */
export interface ClientOptions {
  /** Where Postern is, such as `https://auth.example.com`. Default: the page's own origin. */
  baseUrl?: string;
  /** Where to keep the token. Default: `localStorage`, or memory where that is unavailable. */
  storage?: TokenStorage;
  /** Sends the requests. Default: the global `fetch`. */
  fetch?: typeof fetch;
}

/** What {@link createClient} returns. Its calls reject with a `PosternError`. */
export type Client = ReturnType<typeof createClient>;

/**
 * Creates a client for one Postern. It depends on no framework.
 *
 * @example
 * const postern = createClient({ baseUrl: 'https://auth.example.com' });
 * await postern.signInToHousehold({ name: 'Zoë', password });
 * await postern.media.request({ media_type: 'movie', tmdb_id: 603, title: 'The Matrix' });
 */
export function createClient(options: ClientOptions = {}) {
  const baseUrl = (options.baseUrl ?? location.origin).replace(/\/+$/, '');
  // A token is filed under its server, so that one page never sends it to another.
  const tokens = createTokenStore(
    `postern.token:${baseUrl}`,
    () => options.storage ?? localStorage,
  );
  const transport = createTransport(baseUrl, options.fetch ?? fetch, tokens);
  const { call } = transport;

  return {
    /** Calls any route by its method and path, with the types that the route declares. */
    call,

    /** Which ways of signing in are on. */
    params: () => call('GET /api/auth/params'),

    /** Signs in with the household password and keeps the token. */
    async signInToHousehold(credentials: HouseholdCredentials): Promise<Session> {
      // The page's own origin salts the proof, so one made on a look-alike site is refused.
      const origin = globalThis.location?.origin ?? new URL(baseUrl).origin;
      tokens.write(await fetchHouseholdToken(call, origin, credentials));
      return call('GET /api/auth/session');
    },

    ...sessionCalls(transport, tokens),

    /** Requests for films and shows, and the catalog that they are picked from. */
    media: mediaCalls(transport),
  };
}
