import { type Context, contextFactory } from '../../../shared/runtime/context.ts';
import type { Host } from '../../../shared/runtime/host.ts';
import type { User } from '../../../shared/sessions/caller.ts';
import { runTask } from '../../../shared/tasks/run-task.ts';
import type { Surroundings } from '../../local/installation.ts';
import { print } from '../print.ts';

/** Whoever can run a command holds the root secret, and so may do all that an admin may. */
export const OPERATOR: User = { id: 'command-line', name: 'The owner', role: 'admin' };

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
