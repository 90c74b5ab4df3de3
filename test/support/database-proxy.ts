import { once } from 'node:events';
import { Agent, createServer, request } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { startEmbeddedDatabase } from '../../infra/local/database/embedded.ts';

/**
 * A real engine behind a proxy that records each call and can make it fail. The engine is
 * dynalite in memory, or whatever TEST_DYNAMODB_ENDPOINT names.
 *
 * `interfere` takes a function from a call to its fate: 'refuse', 'throttle', 'deny' (which the
 * SDK does not retry), 'hang',
 * 'lose-answer' (applied, then the connection drops), `{ answer }`, or nothing to let it pass.
 */
export async function startDatabaseProxy() {
  const external = process.env.TEST_DYNAMODB_ENDPOINT;
  const engine = external
    ? { endpoint: external, accessKeyId: 'postern', stop: async () => {} }
    : await startEmbeddedDatabase();
  const agent = new Agent({ keepAlive: true });
  const calls = [];
  let fateOf = () => undefined;

  async function forward(headers, body) {
    const authorization = headers.authorization.replace(/(?<=Credential=)\w+/, engine.accessKeyId);
    const upstream = request(engine.endpoint, {
      method: 'POST',
      agent,
      headers: { ...headers, authorization },
    });
    const [answer] = await once(upstream.end(body), 'response');
    return { status: answer.statusCode, headers: answer.headers, body: await buffer(answer) };
  }

  async function relay(incoming, outgoing) {
    const body = await buffer(incoming);
    const call = {
      operation: incoming.headers['x-amz-target'].split('.')[1],
      input: JSON.parse(body),
    };
    calls.push(call);

    const fate = await fateOf(call);
    const reply = (status, json) =>
      outgoing
        .writeHead(status, { 'content-type': 'application/x-amz-json-1.0' })
        .end(JSON.stringify(json));
    if (fate === 'hang') return;
    if (fate === 'refuse') return outgoing.destroy();
    if (fate === 'throttle') return reply(400, { __type: 'x#ThrottlingException' });
    if (fate === 'deny') return reply(400, { __type: 'x#AccessDeniedException' });
    if (fate?.answer) return reply(200, fate.answer);

    const answer = await forward(incoming.headers, body);
    if (fate === 'lose-answer') return outgoing.destroy();
    outgoing.writeHead(answer.status, answer.headers).end(answer.body);
  }

  const server = createServer((incoming, outgoing) => {
    relay(incoming, outgoing).catch(() => outgoing.destroy());
  });
  server.keepAliveTimeout = 0;
  await once(server.listen(0, '127.0.0.1'), 'listening');

  return {
    endpoint: `http://127.0.0.1:${server.address().port}`,
    calls,
    interfere(decide) {
      fateOf = decide;
    },
    takeDown() {
      fateOf = () => 'refuse';
    },
    restore() {
      fateOf = () => undefined;
    },
    /** The calls that `work` caused. */
    async callsDuring(work) {
      const before = calls.length;
      await work();
      return calls.slice(before);
    },
    async stop() {
      server.close();
      server.closeAllConnections();
      agent.destroy();
      await engine.stop();
    },
  };
}

export const isWrite = ({ operation }) => /^(Put|Update|Delete)Item$/.test(operation);
