import { useRef, useState } from 'preact/hooks';

/** The person backed out of a question on the way, which is no failure. */
export class Cancelled extends Error {}

export interface Action {
  busy: boolean;
  error: unknown;
  /** Does nothing while an earlier run is under way. Never rejects: a failure goes to `error`. */
  run(work: () => Promise<unknown>): Promise<void>;
  forgetError(): void;
}

/** The state of something that a person sets off, such as sending a form. */
export function useAction(): Action {
  const [state, setState] = useState<{ busy: boolean; error?: unknown }>({ busy: false });
  // A second click can come before the render that shows the first.
  const running = useRef(false);

  async function run(work: () => Promise<unknown>): Promise<void> {
    if (running.current) return;
    running.current = true;
    setState({ busy: true });
    try {
      await work();
      setState({ busy: false });
    } catch (error) {
      setState({ busy: false, error: error instanceof Cancelled ? undefined : error });
    } finally {
      running.current = false;
    }
  }

  const forgetError = () => setState((old) => (old.error ? { busy: old.busy } : old));
  return { busy: state.busy, error: state.error, run, forgetError };
}
