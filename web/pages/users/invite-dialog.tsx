import { useState } from 'preact/hooks';
import type { AccountRole } from '../../../shared/accounts/roles.ts';
import { client } from '../../app/client.ts';
import { withStepUp } from '../../app/step-up.ts';
import type { Answer } from '../../client/index.ts';
import { Button } from '../../components/button.tsx';
import { Choice } from '../../components/choice.tsx';
import { CopyField } from '../../components/copy-field.tsx';
import { TimeText } from '../../components/date-text.tsx';
import { Dialog } from '../../components/dialog.tsx';
import { DialogForm } from '../../components/dialog-form.tsx';
import { EmailField, emailFault } from '../../components/email-field.tsx';
import { Notice } from '../../components/notice.tsx';
import { useAction } from '../../hooks/use-action.ts';
import { useFields } from '../../hooks/use-fields.ts';
import { RoleChoice } from './role-choice.tsx';

const LIFETIMES = { '1': '1 day', '7': '7 days', '30': '30 days' };

type Days = keyof typeof LIFETIMES;
type Invited = Answer<'POST /api/admin/invitations'>;

interface Props {
  /** A moderator invites members only. */
  choosesRole: boolean;
  canSend: boolean;
  onInvited(): Promise<void>;
  onClose(): void;
}

export function InviteDialog({ choosesRole, canSend, onInvited, onClose }: Props) {
  const fields = useFields({ email: '' });
  const [role, setRole] = useState<AccountRole>('member');
  const [days, setDays] = useState<Days>('7');
  const [invited, setInvited] = useState<Invited>();
  const action = useAction();

  async function submit(form: HTMLFormElement) {
    const email = fields.values.email.trim() || undefined;
    if (fields.refuse(form, { email: email && emailFault(email) })) return;
    await action.run(async () => {
      const terms = { role, email, days: Number(days) };
      setInvited(await withStepUp((proof) => client.admin.invite(terms, proof)));
      await onInvited();
    });
  }

  if (invited) return <Delivery {...invited} onClose={onClose} />;
  return (
    <Dialog title={choosesRole ? 'Invite someone' : 'Invite a member'} onClose={onClose}>
      <DialogForm submitLabel="Invite" action={action} onSubmit={submit} onCancel={onClose}>
        {canSend ? (
          <EmailField
            label="Email address (optional)"
            autocomplete="off"
            hint="Leave it empty to get a link that you pass on yourself."
            {...fields.bind('email')}
          />
        ) : (
          <p class="muted">This site sends no email, so you get a link to pass on yourself.</p>
        )}
        {choosesRole && <RoleChoice value={role} onValue={setRole} />}
        <Choice<Days> label="Expires after" options={LIFETIMES} value={days} onValue={setDays} />
      </DialogForm>
    </Dialog>
  );
}

function Delivery(props: Invited & { onClose(): void }) {
  const { invitation, delivery, link, emailFailure, onClose } = props;
  const recipient = <bdi>{invitation.email}</bdi>;

  return (
    <Dialog title={delivery === 'email' ? 'Invitation sent' : 'Invitation ready'} onClose={onClose}>
      {emailFailure && (
        <Notice tone="warning" title="The email was not sent">
          {emailFailure}
        </Notice>
      )}
      <p class="muted">
        {delivery === 'link' && 'Pass this link on privately. It is shown only now.'}
        {delivery === 'email' && <>An email is on its way to {recipient}.</>}
        {delivery === 'folder' && (
          <>
            No mail server is set, so the email to {recipient} went to Postern's mail folder and its
            console.
          </>
        )}{' '}
        The invitation works once, until <TimeText iso={invitation.expiresAt} />.
      </p>
      {link && <CopyField label="invitation link" text={link} />}
      <div class="row dialog-actions">
        <Button variant="primary" onClick={onClose}>
          Done
        </Button>
      </div>
    </Dialog>
  );
}
