import * as z from 'zod/mini';
import { accountRoutes } from '../../shared/routes/account.ts';
import { directPassword } from '../../shared/routes/account-fields.ts';
import { adminRoutes } from '../../shared/routes/admin.ts';
import { allRoutes } from '../../shared/routes/index.ts';
import type { Route } from '../../shared/routes/route.ts';

/** The fields in which any text is legitimate: markup, `../`, URLs. */
const FREE_FIELDS = new Set<unknown>([
  directPassword,
  accountRoutes.setSessionData.body.shape.data,
  adminRoutes.changeSetting.body.shape.value,
]);

/**
 * The routes whose honest bodies can look like an attack: those with a free field at any depth,
 * and the webhooks, which receive a JPEG or a whole library.
 */
export const freeFormRoutes: Route[] = allRoutes.filter(
  ({ access, body }) => access === 'webhook-token' || (body && hasFreeField(body)),
);

function hasFreeField(body: z.ZodMiniType): boolean {
  let found = false;
  // The conversion is Zod's one walk over every part of a schema.
  z.toJSONSchema(body, {
    io: 'input',
    unrepresentable: 'any',
    override({ zodSchema }) {
      found ||= FREE_FIELDS.has(zodSchema);
    },
  });
  return found;
}
