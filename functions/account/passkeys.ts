import { occasionName } from '../../shared/factors/check-proof.ts';
import { assertionOptions } from '../../shared/factors/passkeys/assert.ts';
import * as passkeys from '../../shared/factors/passkeys/register.ts';
import { stepUpOccasion } from '../../shared/factors/step-up.ts';
import type { Handler } from '../../shared/http/handler.ts';
import type { securityRoutes } from '../../shared/routes/security.ts';

type Routes = typeof securityRoutes;

export const startPasskey: Handler<Routes['startPasskey']> = async ({ caller }, context) => ({
  options: { ...(await passkeys.registrationOptions(context, caller)) },
});

export const addPasskey: Handler<Routes['addPasskey']> = ({ caller, body }, context) =>
  passkeys.addPasskey(context, caller, body.name, body.response);

export const renamePasskey: Handler<Routes['renamePasskey']> = async (
  { caller, params, body },
  context,
) => {
  await passkeys.renamePasskey(context, caller, params.id, body.name);
  return { success: true };
};

export const removePasskey: Handler<Routes['removePasskey']> = async (
  { caller, params },
  context,
) => {
  await passkeys.removePasskey(context, caller, params.id);
  return { success: true };
};

export const stepUpPasskeyOptions: Handler<Routes['stepUpPasskeyOptions']> = async (
  { caller },
  context,
) => {
  const occasion = occasionName(stepUpOccasion(caller));
  return { options: { ...(await assertionOptions(context, occasion, caller.account)) } };
};
