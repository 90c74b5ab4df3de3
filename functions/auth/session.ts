import type { Handler } from '../../shared/http/handler.ts';
import type { authRoutes } from '../../shared/routes/auth.ts';
import { signOut } from '../../shared/sessions/sign-out.ts';
import { toIso } from '../../shared/time/units.ts';

export const session: Handler<typeof authRoutes.session> = async ({ caller }) => ({
  user: caller.user,
  expiresAt: toIso(caller.expiresAt),
});

export const logout: Handler<typeof authRoutes.logout> = async ({ caller }, context) => {
  await signOut(context, caller);
  return { success: true };
};
