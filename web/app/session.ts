import type { SignedIn, User } from '../client/index.ts';
import { clearToasts, toast } from '../components/toast.tsx';
import { createStore, useStore } from '../hooks/store.ts';
import { client } from './client.ts';
import { rememberWayIn } from './last-way-in.ts';

/** Why the sign-in page is showing, when it is not simply a first visit. */
export type Departure = 'ended' | 'signed-out' | 'signed-out-here-only' | 'deleted';

export type SessionState =
  | { status: 'checking' }
  | { status: 'unknown'; error: unknown }
  | { status: 'signed-out'; departure?: Departure }
  | { status: 'signed-in'; user: User; enrolling: boolean };

export const sessionStore = createStore<SessionState>({ status: 'checking' });

export function useUser(): User | undefined {
  const session = useStore(sessionStore);
  return session.status === 'signed-in' ? session.user : undefined;
}

export function currentUser(): User | undefined {
  const session = sessionStore.get();
  return session.status === 'signed-in' ? session.user : undefined;
}

export function watchSession(): void {
  client.onSessionEnd(() => {
    // Calls that were under way at sign-out are refused too, which is no news.
    if (sessionStore.get().status !== 'signed-out') leave('ended');
  });
  client.onEnrolmentRequired(() => setEnrolling(true));
  client.onSessionChangeElsewhere(checkSession);
  void checkSession();
}

export async function checkSession(): Promise<void> {
  const before = sessionStore.get();
  try {
    const session = await client.session();
    // Signing in or out meanwhile is newer than this answer.
    if (sessionStore.get() !== before) return;
    if (session) enter(session);
    else leave(before.status === 'signed-in' ? 'signed-out' : undefined);
  } catch (error) {
    // An outage is no reason to forget a session that may be good.
    if (sessionStore.get() === before) sessionStore.set({ status: 'unknown', error });
  }
}

/** Every way of signing in ends here. */
export function enter({ user, mustEnrol = false }: { user: User; mustEnrol?: boolean }): void {
  rememberWayIn(user.role === 'guest' ? 'household' : 'account');
  // The server lets go at the first factor, when the recovery codes are still to be saved.
  const before = sessionStore.get();
  const wasEnrolling =
    before.status === 'signed-in' && before.user.id === user.id && before.enrolling;
  sessionStore.set({ status: 'signed-in', user, enrolling: mustEnrol || wasEnrolling });
}

/** For a sign-in that took no second factor, whose answer does not say if one must be enrolled. */
export async function enterOrEnrol(result: SignedIn): Promise<void> {
  // Should this fail, the first call that is refused leads to enrolment all the same.
  const session = await client.session().catch(() => result);
  if (session) enter(session);
  else leave('ended');
}

export function finishEnrolment(): void {
  setEnrolling(false);
}

function setEnrolling(enrolling: boolean): void {
  const session = sessionStore.get();
  if (session.status !== 'signed-in' || session.enrolling === enrolling) return;
  sessionStore.set({ ...session, enrolling });
}

export async function signOut(): Promise<void> {
  const canForget = client.holdsToken();
  try {
    await client.signOut();
    leave('signed-out');
  } catch {
    if (canForget) leave('signed-out-here-only');
    else
      toast('You are still signed in: the server could not end the session. Try again.', 'danger');
  }
}

export function leave(departure: Departure | undefined): void {
  clearToasts();
  sessionStore.set({ status: 'signed-out', departure });
}
