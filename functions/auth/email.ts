import * as emails from '../../shared/accounts/change-email.ts';
import type { Handler } from '../../shared/http/handler.ts';
import type { authRoutes } from '../../shared/routes/auth.ts';

export const confirmEmail: Handler<typeof authRoutes.confirmEmail> = async ({ body }, context) => ({
  email: await emails.confirmEmail(context, body.token),
});
