import { readFile } from 'node:fs/promises';
import { randomToken } from '../../shared/crypto/tokens.ts';
import { Problem } from '../../shared/errors/problem.ts';
import { contextFactory } from '../../shared/runtime/context.ts';
import type { Host } from '../../shared/runtime/host.ts';
import { settingNames } from '../../shared/settings/definitions.ts';
import { OperatorError } from '../operator-error.ts';
import { createDataFolder, type DataFolder, dataFolderAt, writeIfMissing } from './data-folder.ts';
import { type Opener, openLocalDatabase } from './database/open.ts';
import type { LocalEnvironment } from './environment.ts';

export interface LocalInstallation {
  host: Host;
  folder: DataFolder;
  close(): Promise<void>;
}

/** Opens the data folder and its database, and creates both on first use. */
export async function openInstallation(
  environment: LocalEnvironment & { origin: string },
  opener: Opener,
  surroundings: Pick<Host, 'now' | 'writeLog'>,
): Promise<LocalInstallation> {
  const folder = dataFolderAt(environment.dataFolder);
  await createDataFolder(folder);
  await writeIfMissing(folder.rootSecret, `${randomToken()}\n`);
  const { location, close } = await openLocalDatabase(folder, environment, opener);

  const { origin, extraOrigins, overrides, tmdbUrl } = environment;
  const host: Host = {
    ...surroundings,
    origin,
    extraOrigins,
    overrides,
    tmdbUrl,
    database: location,
    readRootSecret: () => readFile(folder.rootSecret, 'utf8'),
  };

  try {
    await checkRootSecret(host, folder);
  } catch (error) {
    await close();
    throw error;
  }
  return { host, folder, close };
}

/** Going on with another root secret would store values that never open alongside the old ones. */
async function checkRootSecret(host: Host, folder: DataFolder): Promise<void> {
  const settings = await contextFactory({ ...host, overrides: {} })().settings();
  try {
    await Promise.all(settingNames.map((name) => settings.reveal(name)));
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    throw new OperatorError(
      `${folder.rootSecret} is not the root secret that this database was written with. Restore that file from a backup.`,
    );
  }
}
