import { changeSetting, regenerateSetting } from '../../../shared/settings/change-settings.ts';
import {
  definitionOf,
  type SettingName,
  settingNames,
} from '../../../shared/settings/definitions.ts';
import { fold } from '../../../shared/text/lines.ts';
import { OperatorError } from '../../operator-error.ts';
import type { Command, Target } from '../command.ts';
import { columns, print, warn } from '../print.ts';
import { readSecret } from '../read-secret.ts';

const list: Command = {
  name: 'config list',
  summary: 'Show every setting, with secrets hidden',
  async run({ open }) {
    const target = await open();
    const settings = await target.newContext().settings();
    const rows = settingNames.map(async (name) => {
      const { secret, meaning, variable } = definitionOf(name);
      const shown = secret && settings.isSet(name) ? '(secret)' : await settings.reveal(name);
      const overridden = isOverridden(target, name);
      return [name, overridden ? `(from ${variable})` : (shown ?? '(not set)'), meaning];
    });
    print(...columns(await Promise.all(rows)));
  },
};

const get: Command = {
  name: 'config get',
  args: ['<name>'],
  summary: 'Print one value, even a secret one',
  async run({ args, open }) {
    const name = findSetting(args[0]);
    const target = await open();
    const settings = await target.newContext().settings();
    const value = await settings.reveal(name);
    if (target.overriddenElsewhere.includes(name)) warnOfOverride(name);
    if (value === undefined) throw new OperatorError(`${name} is not set.`);
    print(value);
  },
};

const set: Command = {
  name: 'config set',
  args: ['<name>', '[value]'],
  summary: 'Change a setting. Without a value, ask for it or read it from a pipe',
  async run({ args, open }) {
    const name = findSetting(args[0]);
    const value = args[1] ?? (await readSecret(name));
    await change(await open(), name, value);
    print(`Changed ${name}.`);
  },
};

const unset: Command = {
  name: 'config unset',
  args: ['<name>'],
  summary: 'Return a setting to its default',
  async run({ args, open }) {
    const name = findSetting(args[0]);
    await change(await open(), name, null);
    print(`Unset ${name}. ${definitionOf(name).meaning}`);
  },
};

const generate: Command = {
  name: 'config generate',
  args: ['<name>'],
  summary: 'Replace a password or a token with a new random one, and print it',
  async run({ args, open }) {
    const name = findSetting(args[0]);
    const target = await open();
    print(await regenerateSetting(target.newContext(), name));
    if (isOverridden(target, name)) warnOfOverride(name);
  },
};

export const configCommands = [list, get, set, unset, generate];

/** Forgives case and separators, and knows a setting by its variable too. */
function findSetting(typed = ''): SettingName {
  const bare = (text: string) => fold(text).replace(/[\s._-]/g, '');
  const found = settingNames.find((name) =>
    [name, definitionOf(name).variable].some((known) => known && bare(known) === bare(typed)),
  );
  if (found) return found;
  throw new OperatorError(`There is no such setting. These exist: ${settingNames.join(', ')}.`);
}

async function change(target: Target, name: SettingName, value: string | null): Promise<void> {
  await changeSetting(target.newContext(), name, value);
  if (isOverridden(target, name)) warnOfOverride(name);
}

function isOverridden(target: Target, name: SettingName): boolean {
  return target.overriddenElsewhere.includes(name) || name in target.newContext().host.overrides;
}

function warnOfOverride(name: SettingName): void {
  const { variable } = definitionOf(name);
  warn(`The stored ${name} has no effect while the server runs with ${variable}.`);
}
