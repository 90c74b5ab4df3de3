import { listInvitations, type OpenInvitation } from '../../shared/accounts/invitation-store.ts';
import * as inviting from '../../shared/accounts/invite.ts';
import { mayManage } from '../../shared/accounts/roles.ts';
import { requireStepUp } from '../../shared/factors/step-up.ts';
import type { Handler } from '../../shared/http/handler.ts';
import type { adminRoutes } from '../../shared/routes/admin.ts';
import { toIso } from '../../shared/time/units.ts';

type Routes = typeof adminRoutes;

export const invitations: Handler<Routes['invitations']> = async ({ caller }, context) => {
  const open = await listInvitations(context);
  return { invitations: open.filter(({ role }) => mayManage(caller.user.role, role)).map(present) };
};

export const invite: Handler<Routes['invite']> = async ({ caller, body }, context) => {
  if (body.role === 'admin') await requireStepUp(context, caller, body);
  const invited = await inviting.invite(context, caller.user, body);
  return {
    ...invited,
    invitation: present({ ...invited.invitation, issuerName: caller.user.name }),
  };
};

export const revokeInvitation: Handler<Routes['revokeInvitation']> = async (
  { caller, params },
  context,
) => {
  await inviting.revokeInvitation(context, caller.user, params.id);
  return { success: true };
};

function present({ id, role, email, issuerName, createdAt, expiresAt }: OpenInvitation) {
  return {
    id,
    role,
    email,
    invitedBy: issuerName,
    createdAt: toIso(createdAt),
    expiresAt: toIso(expiresAt),
  };
}
