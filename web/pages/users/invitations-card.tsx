import { useState } from 'preact/hooks';
import { mayManage } from '../../../shared/accounts/roles.ts';
import { client } from '../../app/client.ts';
import { hasCode, type Invitation, type User } from '../../client/index.ts';
import { ActionButton } from '../../components/action-button.tsx';
import { Button } from '../../components/button.tsx';
import { Card } from '../../components/card.tsx';
import { TimeText } from '../../components/date-text.tsx';
import { Empty } from '../../components/empty.tsx';
import { Loaded } from '../../components/loaded.tsx';
import { RoleBadge } from '../../components/role-badge.tsx';
import { Row, Rows } from '../../components/rows.tsx';
import { toast } from '../../components/toast.tsx';
import { useLoad } from '../../hooks/use-load.ts';
import { useReturnToTab } from '../../hooks/use-return-to-tab.ts';
import { InviteDialog } from './invite-dialog.tsx';

export function InvitationsCard({ actor, canSend }: { actor: User; canSend: boolean }) {
  const list = useLoad(client.admin.invitations);
  const [inviting, setInviting] = useState(false);
  useReturnToTab(list.reload);

  async function revoke({ id }: Invitation) {
    try {
      await client.admin.revokeInvitation(id);
      toast('The invitation was revoked.');
    } catch (error) {
      if (!hasCode(error, 'not_found')) throw error;
      toast('That invitation had already been used or revoked.', 'warning');
    }
    await list.reload();
  }

  return (
    <Card
      title="Invitations"
      icon="mail"
      aside={
        <Button small variant="primary" icon="plus" onClick={() => setInviting(true)}>
          Invite
        </Button>
      }
    >
      <Loaded load={list} what="the invitations">
        {({ invitations }) =>
          invitations.length > 0 ? (
            <Rows>
              {invitations.map((one) => (
                <InvitationRow
                  key={one.id}
                  invitation={one}
                  onRevoke={mayManage(actor.role, one.role) ? () => revoke(one) : undefined}
                />
              ))}
            </Rows>
          ) : (
            <Empty icon="mail" title="No open invitations">
              An invitation makes one account, and waits here until it is used or expires.
            </Empty>
          )
        }
      </Loaded>
      {inviting && (
        <InviteDialog
          choosesRole={actor.role === 'admin'}
          canSend={canSend}
          onInvited={list.reload}
          onClose={() => setInviting(false)}
        />
      )}
    </Card>
  );
}

interface RowProps {
  invitation: Invitation;
  onRevoke: (() => Promise<void>) | undefined;
}

function InvitationRow({ invitation: { email, role, invitedBy, expiresAt }, onRevoke }: RowProps) {
  const revoke = onRevoke && (
    <ActionButton label={`Revoke the invitation ${email ? `of ${email}` : 'link'}`} work={onRevoke}>
      Revoke
    </ActionButton>
  );
  return (
    <Row title={email ?? 'Anyone with the link'} badges={<RoleBadge of={role} />} actions={revoke}>
      {invitedBy && (
        <p>
          Invited by <bdi>{invitedBy}</bdi>
        </p>
      )}
      <p>
        Expires <TimeText iso={expiresAt} />
      </p>
    </Row>
  );
}
