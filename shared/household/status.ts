import { Problem } from '../errors/problem.ts';
import type { Settings } from '../settings/read-settings.ts';

export function isHouseholdOn(settings: Settings): boolean {
  // A shared password has no second factor.
  if (settings.get('factors.required') === 'all') return false;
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
    'Household sign-in is off: no household password is set, or everyone must use a second factor.',
  );
}
