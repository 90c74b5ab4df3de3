import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { Problem } from '../../../shared/errors/problem.ts';
import { acceptsGzip } from '../../../shared/http/compress.ts';
import type { HttpResult } from '../../../shared/http/messages.ts';
import { NOT_A_PAGE } from '../../../shared/http/pages.ts';

const CONTENT_TYPES: Record<string, string> = {
  '.css': 'text/css; charset=utf-8',
  '.html': 'text/html; charset=utf-8',
  '.ico': 'image/x-icon',
  '.js': 'text/javascript; charset=utf-8',
  '.json': 'application/json',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
  '.txt': 'text/plain; charset=utf-8',
  '.wasm': 'application/wasm',
  '.webmanifest': 'application/manifest+json',
};

/** No segment starts with a dot and nothing is decoded, so a path cannot leave its folder. */
const FILE_PATH = /^(\/[\w-][\w.-]*)+$/;

/** Stands in for S3 behind CloudFront. A path with no extension is a page of the app. */
export async function serveSite(
  folders: string[],
  pathname: string,
  acceptEncoding: string | undefined,
): Promise<HttpResult> {
  const path = NOT_A_PAGE.test(pathname) ? pathname : '/index.html';
  const contentType = CONTENT_TYPES[extname(path)];
  const content = contentType && FILE_PATH.test(path) && (await readFirst(folders, path));
  if (!content) throw new Problem('not_found', 'There is no such file.');

  const gzip = acceptsGzip(acceptEncoding);
  return {
    statusCode: 200,
    headers: {
      'content-type': contentType,
      'cache-control': path.startsWith('/assets/') ? 'max-age=31536000, immutable' : 'no-cache',
      vary: 'accept-encoding',
      ...(gzip && { 'content-encoding': 'gzip' }),
    },
    body: (gzip ? gzipSync(content) : content).toString('base64'),
    isBase64Encoded: true,
  };
}

async function readFirst(folders: string[], path: string): Promise<Buffer | undefined> {
  for (const folder of folders) {
    const content = await readFile(join(folder, path)).catch(() => undefined);
    if (content) return content;
  }
  return undefined;
}
