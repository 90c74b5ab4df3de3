import { PBKDF2_ITERATIONS } from '../../shared/household/protocol.ts';
import { isHouseholdOn } from '../../shared/household/status.ts';
import type { Handler } from '../../shared/http/handler.ts';
import type { authRoutes } from '../../shared/routes/auth.ts';
import { toSeconds } from '../../shared/time/units.ts';

export const params: Handler<typeof authRoutes.params> = async (_request, context) => ({
  iterations: PBKDF2_ITERATIONS,
  serverTime: toSeconds(context.now),
  household: isHouseholdOn(await context.settings()),
});
