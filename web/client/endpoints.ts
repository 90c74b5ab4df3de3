import type * as z from 'zod/mini';
import type { routesByFunction } from '../../shared/routes/index.ts';
import type { OutputOf, Route } from '../../shared/routes/route.ts';

// Only types come from the route tables, so their schemas add nothing to a bundle.
type Tables = typeof routesByFunction;
type AnyRoute = Extract<{ [F in keyof Tables]: Tables[F][keyof Tables[F]] }[keyof Tables], Route>;
type Routes = { [R in AnyRoute as `${R['method']} ${R['path']}`]: R };

/** `{[name]: value}` where the route declares that part. It is optional if all its fields are. */
type Part<R, Name extends string> =
  R extends Record<Name, infer Schema extends z.ZodMiniType>
    ? Record<never, never> extends z.input<Schema>
      ? { [Key in Name]?: z.input<Schema> }
      : { [Key in Name]: z.input<Schema> }
    : { [Key in Name]?: never };

/** The method and path of a route, such as `'GET /api/requests'`. */
export type Endpoint = keyof Routes;

/** What an endpoint takes: its path parameters, its query and its body. */
export type Input<E extends Endpoint> = Part<Routes[E], 'params'> &
  Part<Routes[E], 'query'> &
  Part<Routes[E], 'body'>;

/** What an endpoint answers. */
export type Answer<E extends Endpoint> = OutputOf<Routes[E]>;

/**
 * Calls any JSON route. Rejects with a `PosternError`.
 *
 * @example
 * const { requests } = await client.call('GET /api/requests', { query: { media_type: 'tv' } });
 */
export type Call = <E extends Endpoint>(
  endpoint: E,
  ...input: Record<never, never> extends Input<E> ? [input?: Input<E>] : [input: Input<E>]
) => Promise<Answer<E>>;
