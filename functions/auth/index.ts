import { httpFunction } from '../../shared/http/http-function.ts';
import { authRoutes } from '../../shared/routes/auth.ts';
import { params } from './params.ts';
import { logout, session } from './session.ts';
import { verify } from './verify.ts';

export const { handler, createHandler } = httpFunction(authRoutes, {
  params,
  verify,
  session,
  logout,
});
