import { signInToHousehold } from '../../shared/household/sign-in.ts';
import type { Handler } from '../../shared/http/handler.ts';
import type { authRoutes } from '../../shared/routes/auth.ts';

export const verify: Handler<typeof authRoutes.verify> = async ({ body }, context) => {
  const { name, ...proof } = body;
  return { valid: true, token: await signInToHousehold(context, proof, name), name };
};
