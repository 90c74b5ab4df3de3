import { link, mkdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { randomId } from '../../shared/crypto/tokens.ts';
import { errorCode, OperatorError } from '../operator-error.ts';

/** What a local installation keeps, and where. */
export interface DataFolder {
  path: string;
  rootSecret: string;
  database: string;
  lock: string;
  /** How the command line reaches the database while a server has it open. */
  running: string;
  /** What the last start was given, for the command line and the next start. */
  lastStart: string;
  /** Public files that jobs write. */
  site: string;
  /** Email, while no mail server is set. */
  mail: string;
  /** Where the audit log begins and ends. */
  checkpoints: string;
}

export function dataFolderAt(path: string): DataFolder {
  return {
    path,
    rootSecret: join(path, 'root-secret'),
    database: join(path, 'database'),
    lock: join(path, 'lock'),
    running: join(path, 'running.json'),
    lastStart: join(path, 'last-start.json'),
    site: join(path, 'site'),
    mail: join(path, 'mail'),
    checkpoints: join(path, 'audit-checkpoints'),
  };
}

export async function createDataFolder(folder: DataFolder): Promise<void> {
  await mkdir(folder.path, { recursive: true, mode: 0o700 }).catch((error: unknown) => {
    throw new OperatorError(
      `The data folder ${folder.path} cannot be created (${errorCode(error)}). Set POSTERN_DATA_DIR to a folder that you can write to.`,
    );
  });
}

/** Written under another name first, so that a crash never leaves half a file. Mode 0600. */
export async function writeWhole(path: string, text: string): Promise<void> {
  await rename(await writeDraft(path, text), path);
}

/** As `writeWhole`, but a file that is already there wins, even in a race. */
export async function writeIfMissing(path: string, text: string): Promise<void> {
  if ((await readIfPresent(path)) !== undefined) return;
  const draft = await writeDraft(path, text);
  try {
    await link(draft, path);
  } catch (error) {
    if (errorCode(error) !== 'EEXIST') throw error;
  } finally {
    await rm(draft);
  }
}

export async function readIfPresent(path: string): Promise<string | undefined> {
  try {
    return await readFile(path, 'utf8');
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return undefined;
    throw error;
  }
}

export async function readJsonIfPresent<T>(path: string): Promise<T | undefined> {
  const text = await readIfPresent(path);
  try {
    return text === undefined ? undefined : JSON.parse(text);
  } catch {
    throw new OperatorError(`${path} is damaged. Delete it; the next start writes it again.`);
  }
}

async function writeDraft(path: string, text: string): Promise<string> {
  const draft = `${path}.${randomId()}.draft`;
  await mkdir(dirname(path), { recursive: true, mode: 0o700 });
  await writeFile(draft, text, { mode: 0o600, flush: true });
  return draft;
}
