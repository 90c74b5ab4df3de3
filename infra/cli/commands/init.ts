import { generateMissingSettings } from '../../../shared/settings/change-settings.ts';
import { definitionOf, type SettingName } from '../../../shared/settings/definitions.ts';
import type { Command } from '../command.ts';
import { print, warn } from '../print.ts';
import { setupLines, welcomeLines } from '../welcome.ts';

export const init: Command = {
  name: 'init',
  summary: 'Generate the secrets that are missing, and print how to sign in and connect',
  async run({ open }) {
    const { newContext, overriddenElsewhere, setupTokenElsewhere } = await open({ create: true });
    const generated = await generateMissingSettings(newContext());
    const mayReveal = (name: SettingName) => !overriddenElsewhere.includes(name);

    print(
      generated.length > 0
        ? `Generated ${generated.join(', ')}.`
        : 'Every secret was already there.',
      '',
      ...(await setupLines(newContext(), !setupTokenElsewhere)),
      ...(await welcomeLines(newContext(), mayReveal)),
    );
    const variables = overriddenElsewhere.map((name) => definitionOf(name).variable);
    if (variables.length > 0) {
      warn(`\nThe server was last started with ${variables.join(', ')}: use those values.`);
    }
  },
};
