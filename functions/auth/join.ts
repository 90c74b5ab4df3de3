import * as invitations from '../../shared/accounts/accept-invitation.ts';
import { requestRegistration } from '../../shared/accounts/registration.ts';
import { setUpFirstAdmin } from '../../shared/accounts/setup.ts';
import { admit } from '../../shared/door/door.ts';
import { answerSignIn } from '../../shared/http/answer-sign-in.ts';
import type { Handler } from '../../shared/http/handler.ts';
import type { authRoutes } from '../../shared/routes/auth.ts';
import { toIso } from '../../shared/time/units.ts';

type Routes = typeof authRoutes;

export const setup: Handler<Routes['setup']> = async ({ body, reply }, context) => {
  const account = await setUpFirstAdmin(context, body.token, body);
  const admission = await admit(context, { method: 'setup', account, choices: body });
  return answerSignIn(context, reply, admission);
};

export const register: Handler<Routes['register']> = async ({ body }, context) => {
  await requestRegistration(context, body.email);
  return { success: true };
};

export const checkInvitation: Handler<Routes['checkInvitation']> = async ({ body }, context) => {
  const { role, email, expiresAt } = await invitations.checkInvitation(context, body.token);
  return { role, email, expiresAt: toIso(expiresAt) };
};

export const acceptInvitation: Handler<Routes['acceptInvitation']> = async (
  { body, reply },
  context,
) => {
  const account = await invitations.acceptInvitation(context, body.token, body);
  const admission = await admit(context, { method: 'invitation', account, choices: body });
  return answerSignIn(context, reply, admission);
};
