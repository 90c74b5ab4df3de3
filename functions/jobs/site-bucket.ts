import { PutObjectCommand, S3Client } from '@aws-sdk/client-s3';
import type { JobsHost } from '../../shared/runtime/host.ts';
import { lambdaVariables, requireVariable } from '../../shared/runtime/lambda-variables.ts';
import { AWS_CALL_LIMITS } from '../../shared/storage/connection.ts';

export function siteBucketPublisher(): JobsHost['publishJson'] {
  const s3 = new S3Client(AWS_CALL_LIMITS);
  return async (fileName, json) => {
    await s3.send(
      new PutObjectCommand({
        Bucket: requireVariable(lambdaVariables.siteBucket),
        Key: fileName,
        Body: json,
        ContentType: 'application/json',
        CacheControl: 'public, max-age=3600',
      }),
    );
  };
}
