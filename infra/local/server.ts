import { createServer } from 'node:http';
import { join } from 'node:path';
import { randomToken } from '../../shared/crypto/tokens.ts';
import type { LambdaHandler } from '../../shared/http/http-function.ts';
import { type HttpFunctionName, httpFunctionNames } from '../../shared/routes/index.ts';
import { contextFactory } from '../../shared/runtime/context.ts';
import type { Host, HttpHost, JobsHost } from '../../shared/runtime/host.ts';
import { createLog, errorFields } from '../../shared/runtime/log.ts';
import { generateMissingSettings } from '../../shared/settings/change-settings.ts';
import type { SettingName } from '../../shared/settings/definitions.ts';
import type { Build } from '../build/layout.ts';
import { writeWhole } from './data-folder.ts';
import { sweepExpired } from './database/sweep-expired.ts';
import type { LocalEnvironment } from './environment.ts';
import { createGateway, type Gateway } from './gateway/gateway.ts';
import { type LocalInstallation, openInstallation, type Surroundings } from './installation.ts';
import { recordStart } from './last-start.ts';
import { listen } from './listen.ts';
import { loadFunctions } from './load-functions.ts';
import { createTaskQueue, type TaskQueue } from './task-queue.ts';

export interface LocalServer {
  host: Host;
  port: number;
  /** The secrets that this start made up. */
  generated: SettingName[];
  /** What AWS does by itself: the scheduled function, and TTL. */
  runJobs(): Promise<void>;
  /** Resolves when the tasks that requests have started so far are done. */
  idle(): Promise<void>;
  stop(): Promise<void>;
}

const GRACE_FOR_OPEN_REQUESTS_MS = 2000;

/** The whole product in one process. */
export async function startServer(
  environment: LocalEnvironment,
  build: Build,
  surroundings: Surroundings,
): Promise<LocalServer> {
  // The port comes first: it is part of the origin, and a busy one should leave no trace.
  let openGateway: (gateway: Gateway) => void = () => {};
  const gateway = new Promise<Gateway>((resolve) => {
    openGateway = resolve;
  });
  // A handler goes on after its client has hung up, and needs the database until it is done.
  const underWay = new Set<Promise<void>>();
  const server = createServer(async (request, response) => {
    const answered = (await gateway)(request, response);
    underWay.add(answered);
    await answered;
    underWay.delete(answered);
  });
  const port = await listen(server, environment.listenAddress, environment.port);

  let installation: LocalInstallation | undefined;
  let tasks: TaskQueue | undefined;
  async function stop(): Promise<void> {
    const cutOff = setTimeout(() => server.closeAllConnections(), GRACE_FOR_OPEN_REQUESTS_MS);
    await new Promise((resolve) => server.close(resolve));
    clearTimeout(cutOff);
    await Promise.all(underWay);
    await tasks?.stop();
    await installation?.close();
  }

  try {
    installation = await openInstallation(withOrigins(environment, port), 'server', surroundings);
    const { folder } = installation;
    const edgeSecret = randomToken();
    tasks = createTaskQueue(
      (task) => jobs({ task }),
      (error) => createLog(host, 'jobs')('error', 'task_failed', errorFields(error)),
    );
    const host: HttpHost & JobsHost = {
      ...installation.host,
      dispatch: tasks.dispatch,
      readEdgeSecret: async () => edgeSecret,
      publishJson: (fileName, json) => writeWhole(join(folder.site, fileName), json),
    };

    const functions = await loadFunctions(build);
    const jobs = functions.jobs.createHandler(host);
    const context = contextFactory(host)();
    await recordStart(context, folder, environment);
    const generated = await generateMissingSettings(context);

    const handlers = Object.fromEntries(
      httpFunctionNames.map((name) => [name, functions[name].createHandler(host)]),
    ) as Record<HttpFunctionName, LambdaHandler>;
    const siteFolders = [build.webFolder, folder.site];
    openGateway(createGateway({ ...environment, host, handlers, siteFolders }));

    async function runJobs(): Promise<void> {
      await sweepExpired(host.database, host.now());
      await jobs();
    }
    return { host, port, generated, runJobs, idle: tasks.idle, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

/** With no origin given, every name for this machine works. */
function withOrigins(environment: LocalEnvironment, port: number) {
  if (environment.origin) return { ...environment, origin: environment.origin };
  const at = (name: string) => new URL(`http://${name}:${port}`).origin;
  return {
    ...environment,
    origin: at('localhost'),
    extraOrigins: [...environment.extraOrigins, at('127.0.0.1'), at('[::1]')],
  };
}
