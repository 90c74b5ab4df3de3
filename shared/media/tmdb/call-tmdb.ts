import * as z from 'zod/mini';
import { Problem } from '../../errors/problem.ts';
import type { Context } from '../../runtime/context.ts';
import { SECOND } from '../../time/units.ts';

const TMDB_URL = 'https://api.themoviedb.org/3';
const TIMEOUT = 8 * SECOND;

/** Calls TMDB's API, version 3. No error of ours quotes the URL, which can hold the key. */
export async function callTmdb<T>(
  context: Context,
  path: string,
  query: Record<string, string>,
  schema: z.ZodMiniType<T>,
): Promise<T> {
  const settings = await context.settings();
  const key = await settings.reveal('tmdb.key');
  if (!key) {
    throw new Problem(
      'tmdb_not_configured',
      'Search needs a TMDB key. The owner sets one with "postern config set tmdb.key".',
    );
  }

  // TMDB issues two credentials: a read access token, which is a JWT, and a plain API key.
  const isAccessToken = key.includes('.');
  const search = new URLSearchParams({
    language: settings.get('tmdb.languages')[0] ?? 'en',
    ...query,
    ...(!isAccessToken && { api_key: key }),
  });

  const response = await fetch(`${context.host.tmdbUrl ?? TMDB_URL}${path}?${search}`, {
    headers: isAccessToken ? { authorization: `Bearer ${key}` } : {},
    redirect: 'error',
    signal: AbortSignal.timeout(TIMEOUT),
  }).catch(() => Promise.reject(unavailable('TMDB did not answer. Try again shortly.')));
  const body: unknown = await response.json().catch(() => undefined);

  if (response.status === 404) {
    throw new Problem('not_found', 'TMDB has no such title. Check the id, and film or show.');
  }
  if (response.status === 401) {
    throw unavailable('TMDB refused the key. The owner should check the setting tmdb.key.');
  }
  if (!response.ok) throw unavailable(`TMDB answered ${response.status}. Try again shortly.`);

  const parsed = z.safeParse(schema, body);
  if (!parsed.success) throw unavailable("TMDB's answer could not be read. Try again shortly.");
  return parsed.data;
}

function unavailable(detail: string): Problem {
  return new Problem('tmdb_unavailable', detail);
}
