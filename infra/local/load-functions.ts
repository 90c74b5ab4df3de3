import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { HttpFunction } from '../../shared/http/http-function.ts';
import type { HttpFunctionName } from '../../shared/routes/index.ts';
import type { JobsHost } from '../../shared/runtime/host.ts';
import type { JobsHandler } from '../../shared/tasks/task.ts';
import { type Build, functionNames } from '../build/layout.ts';

export type Functions = Record<HttpFunctionName, HttpFunction> & {
  jobs: { createHandler(host: JobsHost): JobsHandler };
};

/** The same bundles that a deployment uploads. */
export async function loadFunctions(build: Build): Promise<Functions> {
  const entries = functionNames.map(async (name) => {
    const file = pathToFileURL(join(build.functionFolder(name), 'index.mjs'));
    return [name, await import(file.href)];
  });
  return Object.fromEntries(await Promise.all(entries));
}
