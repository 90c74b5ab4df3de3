import type { Host } from '../../../shared/runtime/host.ts';

/** A command says what it did in words, so the JSON log would only be noise in a terminal. */
export const commandLineSurroundings: Pick<Host, 'now' | 'writeLog'> = {
  now: Date.now,
  writeLog: () => {},
};
