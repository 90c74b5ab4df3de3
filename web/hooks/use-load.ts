import { useCallback, useEffect, useRef, useState } from 'preact/hooks';

export interface Load<T> {
  /** Stays in place during a reload, and after one that failed. */
  data: T | undefined;
  error: unknown;
  loading: boolean;
  /** Never rejects: a failure goes to `error`. */
  reload(): Promise<void>;
}

interface Result<T> {
  source: () => Promise<T>;
  data?: T | undefined;
  error?: unknown;
  loading: boolean;
}

/** Loads at once, and again whenever `source` is another function: wrap it in `useCallback`. */
export function useLoad<T>(source: () => Promise<T>): Load<T> {
  const [result, setResult] = useState<Result<T>>({ source, loading: true });
  const latest = useRef(0);

  const reload = useCallback(async () => {
    const turn = ++latest.current;
    setResult((old) => ({ ...(old.source === source && old), source, loading: true }));
    const outcome = await source().then(
      (data) => ({ data, error: undefined }),
      (error: unknown) => ({ error }),
    );
    // Answers can overtake each other. Only that to the last question counts.
    if (turn === latest.current) setResult((old) => ({ ...old, ...outcome, loading: false }));
  }, [source]);

  useEffect(() => {
    void reload();
  }, [reload]);

  if (result.source !== source) return { data: undefined, error: undefined, loading: true, reload };
  return { data: result.data, error: result.error, loading: result.loading, reload };
}
