import { type ErrorCode, type FactorMethod, hasCode, type Proof } from '../client/index.ts';
import { createStore } from '../hooks/store.ts';
import { Cancelled } from '../hooks/use-action.ts';

export interface SignInQuestion {
  kind: 'sign-in';
  pass(): void;
  cancel(): void;
}

export interface ProofQuestion {
  kind: 'proof';
  methods: FactorMethod[];
  /** Does the action with this proof, and says if that worked. If it rejects, ask again. */
  answer(proof: Proof): Promise<boolean>;
  /** Closes the question, and hands this refusal to the action. */
  fail(error: unknown): void;
  cancel(): void;
}

type Question = SignInQuestion | ProofQuestion;
type Work<T> = (proof?: Proof) => Promise<T>;

/** After these, another proof or another try may yet succeed. */
const WORTH_RETRYING: ErrorCode[] = [
  'invalid_code',
  'code_used',
  'account_locked',
  'rate_limited',
  'unreachable',
];

/** The question that is open, if any. `StepUpDialog` shows it. */
export const stepUpStore = createStore<Question | undefined>(undefined);

let lastAsked: Promise<unknown> | undefined;

/**
 * Does something that may need a recent sign-in, and a second-factor proof after that. The person
 * is asked in a dialog for whichever the server wants, and `work` runs again, with the proof.
 * Closing the dialog rejects with `Cancelled`.
 */
export async function withStepUp<T>(work: Work<T>): Promise<T> {
  for (;;) {
    try {
      return await withProof(work);
    } catch (error) {
      // This can also follow the question for a proof, if that was left open for long.
      if (!hasCode(error, 'recent_sign_in_required')) throw error;
    }
    await (stepUpStore.get() ? awaitOpenQuestion() : askForSignIn());
  }
}

async function withProof<T>(work: Work<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!hasCode(error, 'proof_required')) throw error;
    // A proof works once, so two actions cannot share a question.
    while (stepUpStore.get()) await awaitOpenQuestion();
    return askForProof(error.problem.methods as FactorMethod[], work);
  }
}

/** Closing another action's question cancels this action too. Its failure does not. */
async function awaitOpenQuestion(): Promise<void> {
  await lastAsked?.catch((error: unknown) => {
    if (error instanceof Cancelled) throw error;
  });
}

function askForSignIn(): Promise<void> {
  return ask<void>((resolve, reject) => ({
    kind: 'sign-in',
    pass: resolve,
    cancel: () => reject(new Cancelled()),
  }));
}

function askForProof<T>(methods: FactorMethod[], work: Work<T>): Promise<T> {
  let underWay: Promise<T> | undefined;
  let isCancelled = false;

  return ask<T>((resolve, reject) => ({
    kind: 'proof',
    methods,
    async answer(proof) {
      // A passkey's prompt can be answered after the dialog has gone.
      if (isCancelled) return false;
      try {
        underWay = work(proof);
        resolve(await underWay);
        return true;
      } catch (error) {
        if (WORTH_RETRYING.some((code) => hasCode(error, code))) throw error;
        reject(error);
        return false;
      } finally {
        underWay = undefined;
      }
    },
    fail: reject,
    cancel() {
      isCancelled = true;
      // What was sent cannot be called back, and its answer may hold codes that are shown once.
      resolve(underWay ?? Promise.reject(new Cancelled()));
    },
  }));
}

function ask<T>(
  pose: (resolve: (value: T | Promise<T>) => void, reject: (error: unknown) => void) => Question,
): Promise<T> {
  const outcome = new Promise<T>((resolve, reject) => {
    const close = () => stepUpStore.get() === question && stepUpStore.set(undefined);
    const question: Question = pose(
      (value) => {
        close();
        Promise.resolve(value).then(resolve, reject);
      },
      (error) => {
        close();
        reject(error);
      },
    );
    stepUpStore.set(question);
  });
  lastAsked = outcome;
  return outcome;
}
