import { DAY } from '../time/units.ts';

/** The numbers of the household protocol. They match Stellarr's, so its clients work unchanged. */
export const PBKDF2_ITERATIONS = 100_000;
export const MAX_CLOCK_SKEW_SECONDS = 300;
export const MAX_NAME_LENGTH = 50;
export const TOKEN_LIFETIME = 30 * DAY;
