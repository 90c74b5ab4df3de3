import { MINUTE } from '../../../shared/time/units.ts';
import { PosternError } from '../postern-error.ts';
import type { Job, JobInput, JobName, JobOutcome, JobOutput } from './jobs.ts';

/** WebAssembly never hands back Argon2id's memory, which also holds traces of the password. */
const STOP_WHEN_IDLE_FOR = 2 * MINUTE;

const waiting = new Map<number, (outcome: JobOutcome | undefined) => void>();
let worker: Worker | undefined;
let idleTimer: ReturnType<typeof setTimeout> | undefined;
let lastId = 0;

/** Runs a job in the worker, or on this thread where there can be none. */
export async function runJob<Name extends JobName>(
  name: Name,
  input: JobInput<Name>,
): Promise<JobOutput<Name>> {
  const outcome = (await runInWorker({ name, input })) ?? (await runHere({ name, input }));
  if ('output' in outcome) return outcome.output as JobOutput<Name>;
  const detail =
    'This browser could not work on the password. It needs WebAssembly and some free memory: close other tabs, reload the page and try again.';
  throw new PosternError({ code: 'computation_failed', detail }, { cause: outcome.failure });
}

/** Starts the worker unless it is running. `undefined` where there can be none. */
export function startWorker(): Worker | undefined {
  try {
    worker ??= createWorker();
  } catch {
    return undefined;
  }
  stopWhenIdle();
  return worker;
}

function createWorker(): Worker {
  const created = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
  created.onmessage = ({ data }: MessageEvent<{ id: number; outcome: JobOutcome }>) => {
    waiting.get(data.id)?.(data.outcome);
    waiting.delete(data.id);
    stopWhenIdle();
  };
  // Its script did not arrive, or the page's policy forbids workers.
  created.onerror = stopWorker;
  return created;
}

function stopWhenIdle(): void {
  clearTimeout(idleTimer);
  idleTimer = setTimeout(() => waiting.size === 0 && stopWorker(), STOP_WHEN_IDLE_FOR);
}

function stopWorker(): void {
  worker?.terminate();
  worker = undefined;
  for (const settle of waiting.values()) settle(undefined);
  waiting.clear();
}

function runInWorker(job: Job): Promise<JobOutcome | undefined> {
  return new Promise((settle) => {
    const running = startWorker();
    if (!running) return settle(undefined);
    const id = ++lastId;
    waiting.set(id, settle);
    running.postMessage({ id, job });
  });
}

async function runHere(job: Job): Promise<JobOutcome> {
  const { doJob } = await import('./jobs.ts').catch((cause: unknown) => {
    const detail = 'Part of this page did not load. Check your connection, then reload the page.';
    throw new PosternError({ code: 'unreachable', detail }, { cause });
  });
  return doJob(job);
}
