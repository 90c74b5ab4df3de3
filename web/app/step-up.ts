import { hasCode } from '../client/index.ts';
import { createStore } from '../hooks/store.ts';
import { Cancelled } from '../hooks/use-action.ts';

export interface StepUpPrompt {
  /** Whether the person signed in again. */
  outcome: Promise<boolean>;
  settle(passed: boolean): void;
}

/** The question that is open, if any. `StepUpDialog` shows it. */
export const stepUpStore = createStore<StepUpPrompt | undefined>(undefined);

/**
 * Does something that may need a recent sign-in. If the server asks for one, the person signs in
 * again in a dialog and `work` runs once more. Closing the dialog rejects with `Cancelled`.
 */
export async function withStepUp<T>(work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!hasCode(error, 'recent_sign_in_required')) throw error;
  }
  if (!(await (stepUpStore.get()?.outcome ?? ask()))) throw new Cancelled();
  return work();
}

function ask(): Promise<boolean> {
  let resolve: (passed: boolean) => void;
  const outcome = new Promise<boolean>((settle) => {
    resolve = settle;
  });
  stepUpStore.set({
    outcome,
    settle(passed) {
      if (stepUpStore.get()?.outcome === outcome) stepUpStore.set(undefined);
      resolve(passed);
    },
  });
  return outcome;
}
