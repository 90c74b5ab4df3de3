import { useState } from 'preact/hooks';
import { client } from '../../app/client.ts';
import { withStepUp } from '../../app/step-up.ts';
import type { Profile } from '../../client/index.ts';
import { Button } from '../../components/button.tsx';
import { Card } from '../../components/card.tsx';
import { ConfirmDialog } from '../../components/confirm-dialog.tsx';
import { DateText } from '../../components/date-text.tsx';
import { Notice } from '../../components/notice.tsx';
import { RoleBadge } from '../../components/role-badge.tsx';
import { Row, Rows } from '../../components/rows.tsx';
import { toast } from '../../components/toast.tsx';
import { EmailDialog } from './email-dialog.tsx';

interface Props {
  profile: Profile;
  /** Whether this site can send email. */
  canSend: boolean;
  /** Whether email codes are on, which the address is needed for. */
  getsCodes: boolean;
  onChange(): Promise<void>;
}

export function ProfileCard({ profile, canSend, getsCodes, onChange }: Props) {
  const { username, role, createdAt, email, pendingEmail } = profile;
  const [dialog, setDialog] = useState<'change' | 'remove'>();
  const close = () => setDialog(undefined);

  async function finish(report: string) {
    await onChange();
    close();
    toast(report);
  }

  async function remove() {
    await withStepUp(client.account.removeEmail);
    await finish('Your email address was removed.');
  }

  const emailActions = (
    <>
      {canSend && (
        <Button small onClick={() => setDialog('change')}>
          {email || pendingEmail ? 'Change email' : 'Add email'}
        </Button>
      )}
      {(email || pendingEmail) && !getsCodes && (
        <Button small variant="quiet" aria-label="Remove email" onClick={() => setDialog('remove')}>
          Remove
        </Button>
      )}
    </>
  );

  return (
    <Card title="Profile" icon="person">
      <Rows>
        <Row title={username} badges={<RoleBadge of={role} />}>
          Joined on <DateText iso={createdAt} />
        </Row>
        <Row title={email ?? 'No email address'} actions={emailActions}>
          {describeEmail(email, canSend)}
          {getsCodes && ' To remove it, turn email codes off first.'}
        </Row>
      </Rows>
      {pendingEmail && (
        <Notice tone="warning" title="Waiting for confirmation">
          Open the link that was sent to <bdi>{pendingEmail}</bdi>. Nothing changes until then.
        </Notice>
      )}
      {dialog === 'change' && (
        <EmailDialog onSent={(to) => finish(`A link is on its way to ${to}.`)} onClose={close} />
      )}
      {dialog === 'remove' && (
        <ConfirmDialog
          title="Remove your email address?"
          confirmLabel="Remove"
          onConfirm={remove}
          onClose={close}
        >
          You will sign in by username only, and need staff to reset a forgotten password.
        </ConfirmDialog>
      )}
    </Card>
  );
}

function describeEmail(email: string | undefined, canSend: boolean): string {
  if (!canSend) return 'This site sends no email, so staff make reset links.';
  return email
    ? 'Confirmed. For signing in and for reset links.'
    : 'With one, you can reset a forgotten password yourself.';
}
