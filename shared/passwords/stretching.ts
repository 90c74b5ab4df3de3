/** The cost of Argon2id inside OPAQUE. `memory` is in KiB. */
export interface Stretching {
  memory: number;
  iterations: number;
  parallelism: number;
}

/** A client refuses less, so that a server cannot talk it into a cheap hash. */
export const MIN_STRETCHING: Stretching = { memory: 64 * 1024, iterations: 2, parallelism: 1 };

/** What a phone's browser, and the direct form on Lambda, can still afford. */
export const MAX_STRETCHING: Stretching = { memory: 256 * 1024, iterations: 10, parallelism: 1 };

export function isWeaker(stretching: Stretching, than: Stretching): boolean {
  return stretching.memory * stretching.iterations < than.memory * than.iterations;
}

/** As `@serenity-kit/opaque` takes it. */
export function keyStretching(stretching: Stretching): { 'argon2id-custom': Stretching } {
  return { 'argon2id-custom': stretching };
}
