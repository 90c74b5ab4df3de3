import * as signIn from '../../shared/factors/sign-in.ts';
import { handOver } from '../../shared/http/answer-sign-in.ts';
import type { Handler } from '../../shared/http/handler.ts';
import type { secondFactorRoutes } from '../../shared/routes/second-factor.ts';

type Routes = typeof secondFactorRoutes;

export const verifyFactor: Handler<Routes['verifyFactor']> = async ({ body, reply }, context) =>
  handOver(context, reply, await signIn.passSecondStep(context, body));

export const sendSignInCode: Handler<Routes['sendSignInCode']> = async ({ body }, context) => {
  await signIn.sendSignInCode(context, body.challenge);
  return { success: true };
};

export const passkeySignInOptions: Handler<Routes['passkeySignInOptions']> = async (
  { body },
  context,
) => ({
  options: { ...(await signIn.signInOptions(context, body.challenge)) },
});

export const passkeySignIn: Handler<Routes['passkeySignIn']> = async ({ body, reply }, context) =>
  handOver(context, reply, await signIn.signInWithPasskey(context, body.response, body));
