import type { ComponentChildren } from 'preact';
import type { Load } from '../hooks/use-load.ts';
import { ErrorNotice } from './error-notice.tsx';
import { Loading } from './loading.tsx';

interface Props<T> {
  load: Load<T>;
  /** Completes "Loading …" and "Could not load …". */
  what: string;
  children(data: T): ComponentChildren;
}

/** The wait, the failure or the result of a load. After a failed reload the old result stays. */
export function Loaded<T>({ load, what, children }: Props<T>) {
  return (
    <>
      <ErrorNotice error={load.error} title={`Could not load ${what}`} onRetry={load.reload} />
      {load.data === undefined
        ? !load.error && <Loading label={`Loading ${what}…`} />
        : children(load.data)}
    </>
  );
}
