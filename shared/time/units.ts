/** Instants and durations are milliseconds everywhere, unless a name says "seconds". */
export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

export function toSeconds(instant: number): number {
  return Math.floor(instant / SECOND);
}

export function toIso(instant: number): string {
  return new Date(instant).toISOString();
}

/** Rounds up, so that whoever waits this long is never early. */
export function secondsUntil(instant: number, now: number): number {
  return Math.max(1, Math.ceil((instant - now) / SECOND));
}
