import { isWrite } from './database-proxy.ts';

/** Runs `work` as if the process died at its nth write. False if it had fewer writes than that. */
export async function crashAtWrite(postern, nth, work) {
  let writes = 0;
  postern.database.interfere((call) => {
    if (isWrite(call)) writes++;
    return writes >= nth ? 'deny' : undefined;
  });
  await work();
  await postern.idle();
  postern.database.restore();
  return writes >= nth;
}
