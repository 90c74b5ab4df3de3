import { publishTrending } from '../../shared/media/publish-trending.ts';
import { contextFactory } from '../../shared/runtime/context.ts';
import type { JobsHost } from '../../shared/runtime/host.ts';
import { lambdaHost } from '../../shared/runtime/lambda-host.ts';
import { siteBucketPublisher } from './site-bucket.ts';

/** The daily work. It throws when any of it failed, so that Lambda counts an error and retries. */
export function createHandler(host: JobsHost): () => Promise<void> {
  const createContext = contextFactory(host);
  return () => publishTrending(createContext(), host.publishJson);
}

export async function handler(): Promise<void> {
  await createHandler({ ...lambdaHost(), publishJson: siteBucketPublisher() })();
}
