import { admit } from '../../shared/door/door.ts';
import { answerSignIn } from '../../shared/http/answer-sign-in.ts';
import type { Handler } from '../../shared/http/handler.ts';
import * as passwords from '../../shared/passwords/new-password.ts';
import * as links from '../../shared/passwords/reset-links.ts';
import { checkResetLink, resetPassword } from '../../shared/passwords/reset-password.ts';
import type { authRoutes } from '../../shared/routes/auth.ts';

type Routes = typeof authRoutes;

export const preparePassword: Handler<Routes['preparePassword']> = ({ body }, context) =>
  passwords.preparePassword(context, body.request);

export const requestReset: Handler<Routes['requestReset']> = async ({ body }, context) => {
  await links.requestReset(context, body.email);
  return { success: true };
};

export const checkReset: Handler<Routes['checkReset']> = async ({ body }, context) => ({
  username: (await checkResetLink(context, body.token)).username,
});

export const reset: Handler<Routes['reset']> = async ({ body, reply }, context) => {
  const account = await resetPassword(context, body.token, body.password);
  const admission = await admit(context, { method: 'reset', account, choices: body });
  return answerSignIn(context, reply, admission);
};
