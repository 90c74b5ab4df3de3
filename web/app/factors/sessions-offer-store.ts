import { createStore } from '../../hooks/store.ts';
import { currentUser, sessionStore } from '../session.ts';

export interface SessionsOfferState {
  reason: 'factor-change' | 'recovery-code';
  userId: string | undefined;
}

/** The standing offer to end the other sessions, if there is one. `SessionsOffer` shows it. */
export const sessionsOfferStore = createStore<SessionsOfferState | undefined>(undefined);

export function offerToEndSessions(reason: SessionsOfferState['reason']): void {
  sessionsOfferStore.set({ reason, userId: currentUser()?.id });
}

export function withdrawSessionsOffer(): void {
  if (sessionsOfferStore.get()) sessionsOfferStore.set(undefined);
}

sessionStore.subscribe(() => {
  if (sessionsOfferStore.get()?.userId !== currentUser()?.id) withdrawSessionsOffer();
});
