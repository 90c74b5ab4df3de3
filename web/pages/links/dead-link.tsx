import type { ComponentChildren } from 'preact';
import { hasCode } from '../../client/index.ts';
import { Notice } from '../../components/notice.tsx';

/** For a call that takes nothing but a token, so that bad input can only be a mangled link. */
export function isDeadLink(error: unknown): boolean {
  return hasCode(error, 'invalid_link') || hasCode(error, 'invalid_input');
}

/** The children say how to get another. */
export function DeadLink({ children }: { children: ComponentChildren }) {
  return (
    <Notice announce tone="warning" title="This link no longer works">
      It has been used, has expired or was withdrawn, or part of it is missing. {children}
    </Notice>
  );
}
