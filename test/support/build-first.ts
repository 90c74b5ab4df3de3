import { dirname } from 'node:path';
import { ensureBuilt } from '../../infra/build/ensure-built.ts';

/** Builds once, before the workers would each start the same build. */
export async function setup(project) {
  // Vitest sets this to "test", which would give the web app its development build.
  const mode = process.env.NODE_ENV;
  process.env.NODE_ENV = 'production';
  const build = await ensureBuilt();
  process.env.NODE_ENV = mode;
  project.provide('buildFolder', dirname(build.webFolder));
}
