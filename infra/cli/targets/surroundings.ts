import { OPERATOR } from '../../../shared/accounts/issuer.ts';
import { type Context, contextFactory } from '../../../shared/runtime/context.ts';
import type { Host } from '../../../shared/runtime/host.ts';
import { runTask } from '../../../shared/tasks/run-task.ts';
import type { Surroundings } from '../../local/installation.ts';
import { print } from '../print.ts';

/** A command says what it did in words, so the JSON log would only be noise in a terminal. */
export const commandLineSurroundings: Surroundings = {
  now: Date.now,
  writeLog: () => {},
  showMail: print,
};

/** A command has nobody to hand a task to, so it runs the task itself. */
export function operatorContexts(host: Omit<Host, 'dispatch'>): () => Context {
  const newContext = contextFactory({ ...host, dispatch: (task) => runTask(newContext(), task) });
  return () => ({ ...newContext(), actor: OPERATOR });
}
