import { ensureBuilt } from '../../infra/build/ensure-built.ts';

/** Builds once, before the workers would each start the same build. */
export async function setup() {
  await ensureBuilt();
}
