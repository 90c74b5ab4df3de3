import { createTokenStore } from '../client/token-store.ts';

export type WayIn = 'account' | 'household';

const stored = createTokenStore('postern.way-in', () => localStorage);

/** The form that this browser used or chose last. */
export function lastWayIn(): WayIn {
  return stored.read() === 'household' ? 'household' : 'account';
}

export function rememberWayIn(way: WayIn): void {
  stored.write(way);
}
