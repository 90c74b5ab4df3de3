import { useEffect, useMemo, useState } from 'preact/hooks';
import { SECOND } from '../../shared/time/units.ts';
import { PosternError } from '../client/index.ts';

/** Why a refusal makes the person wait, if it does. An outage's `retryAfter` is only a guess. */
export function reasonToWait(error: unknown): string | undefined {
  if (!(error instanceof PosternError) || !error.retryAfter) return undefined;
  if (error.problem.lockedUntil) return 'Account locked after too many wrong passwords';
  if (error.code === 'invalid_credentials') return 'A pause follows each wrong password';
  return error.status === 429 ? 'Too many attempts' : undefined;
}

/** Counts down the seconds that a refusal said to wait. 0 when it named none, or they are over. */
export function useWait(error: unknown): number {
  const [, setTick] = useState(0);
  const until = useMemo(() => {
    const seconds = error instanceof PosternError && reasonToWait(error) && error.retryAfter;
    return seconds ? Date.now() + seconds * SECOND : 0;
  }, [error]);
  const left = Math.max(0, Math.ceil((until - Date.now()) / SECOND));
  const waiting = left > 0;

  useEffect(() => {
    if (!waiting) return;
    const timer = setInterval(() => setTick((tick) => tick + 1), SECOND);
    return () => clearInterval(timer);
  }, [waiting]);

  return left;
}
