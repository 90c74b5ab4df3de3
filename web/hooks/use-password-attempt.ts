import { hasCode, type PosternError } from '../client/index.ts';
import { useAction } from './use-action.ts';
import { useWait } from './use-wait.ts';

const WARN_AT_ATTEMPTS_LEFT = 2;

export interface PasswordAttempt {
  busy: boolean;
  /** For an `ErrorNotice`: a failure, a wait or a lock. A wrong password alone is not one. */
  error: unknown;
  mustWait: boolean;
  /** `onWrong` gets the words to put under the password field. */
  run(work: () => Promise<unknown>, onWrong: (message: string) => void): Promise<void>;
  forget(): void;
}

/**
 * An action that checks a password, and so is throttled. `whenWrong` replaces the server's words,
 * which also blame the name, in a form where none was typed.
 */
export function usePasswordAttempt(whenWrong?: string): PasswordAttempt {
  const action = useAction();
  const wait = useWait(action.error);

  return {
    busy: action.busy,
    error: action.error,
    mustWait: wait > 0,
    forget: action.forgetError,
    run: (work, onWrong) =>
      action.run(async () => {
        try {
          await work();
        } catch (error) {
          if (!hasCode(error, 'invalid_credentials')) throw error;
          onWrong(withAttemptsLeft(whenWrong ?? error.detail, error));
          if (error.retryAfter) throw error;
        }
      }),
  };
}

function withAttemptsLeft(
  detail: string,
  { attemptsLeft: left, retryAfter }: PosternError,
): string {
  if (left === undefined || left > WARN_AT_ATTEMPTS_LEFT) return detail;
  if (left === 0) return `${detail} That was the last try for now.`;
  const then = retryAfter ? 'a longer wait' : 'you have to wait';
  return `${detail} ${left} more ${left === 1 ? 'try' : 'tries'} before ${then}.`;
}
