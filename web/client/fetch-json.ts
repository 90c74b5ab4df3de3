import { SECOND } from '../../shared/time/units.ts';
import { type ErrorCode, PosternError } from './postern-error.ts';

/** Longer than API Gateway waits for a function, so that its own answer comes first. */
const TIMEOUT = 45 * SECOND;

/** Resolves to the JSON of a successful answer. Every other outcome is a `PosternError`. */
export async function fetchJson(
  send: typeof fetch,
  url: string,
  init: RequestInit = {},
): Promise<unknown> {
  let response: Response;
  let text: string;
  try {
    response = await send(url, { ...init, signal: AbortSignal.timeout(TIMEOUT) });
    text = await response.text();
  } catch (cause) {
    const detail = 'Postern could not be reached. Check your connection and try again.';
    throw new PosternError({ code: 'unreachable', detail }, { cause });
  }

  const body = parseObject(text);
  if (response.ok && body) return body;
  throw toError(response, body ?? {});
}

function parseObject(text: string): Record<string, unknown> | undefined {
  try {
    const value = JSON.parse(text);
    return value && typeof value === 'object' ? value : undefined;
  } catch {
    return undefined;
  }
}

function toError({ status, headers }: Response, problem: Record<string, unknown>): PosternError {
  const facts = {
    status,
    problem,
    retryAfter: toCount(problem.retryAfter ?? headers.get('retry-after')),
    attemptsLeft: toCount(headers.get('x-ratelimit-remaining')),
  };
  if (typeof problem.code === 'string' && typeof problem.detail === 'string') {
    return new PosternError({ ...facts, code: problem.code as ErrorCode, detail: problem.detail });
  }
  // API Gateway and the firewall throttle in their own words.
  if (status === 429) {
    const detail = 'Too many requests. Wait a little and try again.';
    return new PosternError({ ...facts, code: 'rate_limited', detail });
  }
  const detail = `The server's answer could not be read (HTTP ${status}). Try again shortly.`;
  return new PosternError({ ...facts, code: 'unexpected_answer', detail });
}

function toCount(value: unknown): number | undefined {
  return /^\d+$/.test(`${value}`) ? Number(value) : undefined;
}
