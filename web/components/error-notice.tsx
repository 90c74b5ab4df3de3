import { describeWait } from '../../shared/time/describe-wait.ts';
import { PosternError } from '../client/index.ts';
import { useAction } from '../hooks/use-action.ts';
import { reasonToWait, useWait } from '../hooks/use-wait.ts';
import { Button } from './button.tsx';
import { Notice } from './notice.tsx';

interface Props {
  /** Nothing is shown without one. */
  error: unknown;
  title?: string;
  onRetry?(): Promise<unknown>;
}

export function ErrorNotice({ error, title, onRetry }: Props) {
  const retry = useAction();
  const wait = useWait(error);
  if (!error) return null;

  const action = onRetry && (
    <Button small icon="refresh" busy={retry.busy} onClick={() => retry.run(onRetry)}>
      Try again
    </Button>
  );

  const reason = reasonToWait(error);
  if (reason) {
    return (
      <Notice announce tone={wait ? 'warning' : 'neutral'} title={reason} action={action}>
        {wait ? (
          // A screen reader should not read out every second.
          <span role="timer" aria-live="off">
            You can try again in {describeWait(wait)}.
          </span>
        ) : (
          'You can try again now.'
        )}
      </Notice>
    );
  }

  return (
    <Notice tone="danger" title={title} action={action}>
      {describeError(error)}
    </Notice>
  );
}

export function describeError(error: unknown): string {
  return error instanceof PosternError
    ? error.detail
    : 'Something went wrong in this browser. Reload the page and try again.';
}
