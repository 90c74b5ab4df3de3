import { signHouseholdOut } from '../../../shared/settings/change-settings.ts';
import type { Command } from '../command.ts';
import { print } from '../print.ts';

export const householdSignOut: Command = {
  name: 'household sign-out',
  summary: 'Sign out everyone who used the household password',
  async run({ open }) {
    await signHouseholdOut((await open()).newContext());
    print('Every household token has ended. The password is unchanged.');
  },
};
