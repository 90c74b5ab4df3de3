import { doJob, type Job } from './jobs.ts';

addEventListener('message', async ({ data }: MessageEvent<{ id: number; job: Job }>) => {
  postMessage({ id: data.id, outcome: await doJob(data.job) });
});
