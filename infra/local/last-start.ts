import { scryptSync } from 'node:crypto';
import { randomId } from '../../shared/crypto/tokens.ts';
import type { Context } from '../../shared/runtime/context.ts';
import { signHouseholdOut } from '../../shared/settings/change-settings.ts';
import type { SettingName } from '../../shared/settings/definitions.ts';
import { type DataFolder, readJsonIfPresent, writeWhole } from './data-folder.ts';
import type { DatabaseChoice } from './database/open.ts';

/** Lets a command in another terminal, which has none of the server's variables, act like it. */
export interface LastStart extends DatabaseChoice {
  origin: string;
  overridden: SettingName[];
  setupTokenGiven: boolean;
  /** Recognises the household password that was in force, if a variable gave it. */
  password: { salt: string; hash: string | undefined };
}

export function readLastStart(folder: DataFolder): Promise<LastStart | undefined> {
  return readJsonIfPresent<LastStart>(folder.lastStart);
}

/** A new household password ends the old one's tokens, also when a variable brings it. */
export async function recordStart(
  context: Context,
  folder: DataFolder,
  { dynamoEndpoint, tablePrefix }: DatabaseChoice,
): Promise<void> {
  const { origin, overrides, setupToken } = context.host;
  const last = await readLastStart(folder);
  const salt = last?.password.salt ?? randomId();
  const given = overrides['household.password'];
  const hash = given === undefined ? undefined : scryptSync(given, salt, 32).toString('hex');
  if (last && last.password.hash !== hash) await signHouseholdOut(context);

  const overridden = Object.keys(overrides) as SettingName[];
  const start: LastStart = {
    origin,
    dynamoEndpoint,
    tablePrefix,
    overridden,
    setupTokenGiven: setupToken !== undefined,
    password: { salt, hash },
  };
  await writeWhole(folder.lastStart, JSON.stringify(start));
}
