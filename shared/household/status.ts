import { Problem } from '../errors/problem.ts';
import type { Settings } from '../settings/read-settings.ts';

export function isHouseholdOn(settings: Settings): boolean {
  return settings.isSet('household.password') && settings.isSet('household.signingKey');
}

/** The password or the signing key; `undefined` while household sign-in is off. */
export async function householdSecret(
  settings: Settings,
  which: 'password' | 'signingKey',
): Promise<string | undefined> {
  return isHouseholdOn(settings) ? settings.reveal(`household.${which}`) : undefined;
}

export function householdOff(): Problem {
  return new Problem(
    'household_off',
    'Household sign-in is off. The owner turns it on by setting a household password.',
  );
}
