import type { Handler } from '../../shared/http/handler.ts';
import type { accountRoutes } from '../../shared/routes/account.ts';
import { describeBrowser } from '../../shared/sessions/describe-browser.ts';
import * as own from '../../shared/sessions/own-sessions.ts';
import { toIso } from '../../shared/time/units.ts';

type Routes = typeof accountRoutes;

export const sessions: Handler<Routes['sessions']> = async ({ caller }, context) => ({
  sessions: (await own.listSessions(context, caller)).map((session) => ({
    id: session.id,
    current: session.id === caller.session.id,
    browser: describeBrowser(session.userAgent),
    userAgent: session.userAgent,
    address: session.address,
    createdAt: toIso(session.signedInAt),
    lastSeenAt: toIso(session.lastSeenAt),
    expiresAt: toIso(session.expiresAt),
  })),
});

export const endSession: Handler<Routes['endSession']> = async ({ caller, params }, context) => {
  await own.endSession(context, caller, params.session_id);
  return { success: true };
};

export const endOtherSessions: Handler<Routes['endOtherSessions']> = async (
  { caller },
  context,
) => {
  await own.endOtherSessions(context, caller);
  return { success: true };
};

export const setSessionData: Handler<Routes['setSessionData']> = async (
  { caller, body },
  context,
) => {
  await own.setSessionData(context, caller, body.data);
  return { success: true };
};
