import { gzipSync } from 'node:zlib';
import { Problem } from '../errors/problem.ts';
import type { HttpResult } from './messages.ts';

const MIN_BYTES_WORTH_COMPRESSING = 8 * 1024;

/** Lambda's limit of 6 MiB, less room for the headers. */
const MAX_RESULT_BYTES = 6_200_000;

export function acceptsGzip(acceptEncoding: string | undefined): boolean {
  return (acceptEncoding ?? '')
    .split(',')
    .some((coding) => /^\s*gzip\s*(;\s*q=(1|0\.\d*[1-9])[\d.]*\s*)?$/i.test(coding));
}

/**
 * Nothing on AWS compresses an API answer, so the handler does. An answer that Lambda would drop
 * fails here instead, with a reason.
 */
export function compress(result: HttpResult, acceptEncoding: string | undefined): HttpResult {
  if (result.body.length < MIN_BYTES_WORTH_COMPRESSING) return result;

  const sent = acceptsGzip(acceptEncoding)
    ? {
        ...result,
        headers: { ...result.headers, 'content-encoding': 'gzip' },
        body: gzipSync(result.body).toString('base64'),
        isBase64Encoded: true,
      }
    : result;
  if (Buffer.byteLength(JSON.stringify(sent.body)) > MAX_RESULT_BYTES) {
    throw new Problem(
      'answer_too_large',
      'The answer is over 6 MB. Send "Accept-Encoding: gzip", or narrow the request.',
    );
  }
  return sent;
}
