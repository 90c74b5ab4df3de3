import { Busboy } from '@fastify/busboy';
import { Problem } from '../errors/problem.ts';

const MAX_PARTS = 20;

/** One part of a multipart form, whether or not it was sent with a file name. */
export async function readFormPart(
  body: Buffer,
  contentType: string | undefined,
  name: string,
): Promise<Buffer> {
  if (!contentType?.toLowerCase().startsWith('multipart/form-data')) {
    throw malformed(`Send multipart/form-data with a part named "${name}".`);
  }

  let part: Buffer | undefined;
  try {
    part = await findPart(body, contentType, name);
  } catch {
    throw malformed('The multipart body is cut short, or does not match its boundary.');
  }
  if (!part) throw malformed(`The multipart body has no part named "${name}".`);
  return part;
}

function findPart(body: Buffer, contentType: string, name: string): Promise<Buffer | undefined> {
  return new Promise((resolve, reject) => {
    let chunks: Buffer[] | undefined;
    const parser = new Busboy({
      headers: { 'content-type': contentType },
      isPartAFile: () => true,
      limits: { parts: MAX_PARTS },
    });
    parser.on('file', (partName, stream) => {
      stream.on('error', reject);
      if (partName === name && !chunks) {
        chunks = [];
        stream.on('data', (chunk: Buffer) => chunks?.push(chunk));
      } else {
        stream.resume();
      }
    });
    parser.on('error', reject);
    parser.on('finish', () => resolve(chunks && Buffer.concat(chunks)));
    parser.end(body);
  });
}

function malformed(detail: string): Problem {
  return new Problem('malformed_body', detail);
}
