import { once } from 'node:events';
import type { RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import dynalite from 'dynalite';
import { randomId, sameSecret } from '../../../shared/crypto/tokens.ts';

/** Enough to reach a DynamoDB that is not Amazon's. */
export interface DatabaseAccess {
  endpoint: string;
  accessKeyId: string;
}

export interface EmbeddedDatabase extends DatabaseAccess {
  stop(): Promise<void>;
}

/**
 * Serves dynalite on loopback; without a path, from memory. It checks no credentials and answers
 * CORS with "*", so any web page or local user could read it. Here it answers only requests that
 * carry an access key made for this run.
 */
export async function startEmbeddedDatabase(path?: string): Promise<EmbeddedDatabase> {
  const accessKeyId = randomId();
  const server = dynalite({ path, createTableMs: 0 });
  const [serve] = server.listeners('request') as [RequestListener];

  server.removeAllListeners('request').on('request', (request, response) => {
    const given = /Credential=(\w+)\//.exec(request.headers.authorization ?? '')?.[1] ?? '';
    if (!sameSecret(given, accessKeyId)) {
      response.writeHead(403, { connection: 'close' }).end();
      return;
    }
    serve(request, response);
    // dynalite rethrows when a client hangs up halfway, which would end the process.
    request.removeAllListeners('error').on('error', () => response.destroy());
  });
  // Closing an idle connection just as the SDK reuses it would fail a healthy call.
  server.keepAliveTimeout = 0;

  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    endpoint: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    accessKeyId,
    stop: () =>
      new Promise((resolve, reject) => {
        server.close((error) => (error ? reject(error) : resolve()));
        server.closeAllConnections();
      }),
  };
}
