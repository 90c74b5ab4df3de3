import { Problem } from '../errors/problem.ts';
import type { Host } from '../runtime/host.ts';
import type { Settings } from '../settings/read-settings.ts';
import { PWNED_ORIGIN } from './pwned.ts';
import { MIN_STRETCHING, type Stretching } from './stretching.ts';

export function currentStretching(settings: Settings): Stretching {
  return {
    memory: settings.get('passwords.memoryMiB') * 1024,
    iterations: settings.get('passwords.iterations'),
    parallelism: MIN_STRETCHING.parallelism,
  };
}

/** `undefined` while the check is off. */
export function pwnedOrigin(settings: Settings, host: Host): string | undefined {
  return settings.get('passwords.pwnedCheck') ? (host.pwnedUrl ?? PWNED_ORIGIN) : undefined;
}

export function requireDirectForm(settings: Settings): void {
  if (settings.get('passwords.directForm')) return;
  throw new Problem(
    'direct_form_off',
    'This Postern does not accept passwords themselves. Use OPAQUE, as its client library does.',
  );
}
