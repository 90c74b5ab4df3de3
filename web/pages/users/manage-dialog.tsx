import { useState } from 'preact/hooks';
import { client } from '../../app/client.ts';
import { checkSession } from '../../app/session.ts';
import { withStepUp } from '../../app/step-up.ts';
import type { Answer, ListedUser, Proof, User } from '../../client/index.ts';
import { Button } from '../../components/button.tsx';
import { ConfirmDialog } from '../../components/confirm-dialog.tsx';
import { CopyField } from '../../components/copy-field.tsx';
import { TimeText } from '../../components/date-text.tsx';
import { Dialog } from '../../components/dialog.tsx';
import { ErrorNotice } from '../../components/error-notice.tsx';
import { Row, Rows } from '../../components/rows.tsx';
import { toast } from '../../components/toast.tsx';
import { useAction } from '../../hooks/use-action.ts';
import { describeFactors } from './describe-factors.ts';
import { RoleChoice } from './role-choice.tsx';

interface Props {
  actor: User;
  user: ListedUser;
  onChange(): Promise<void>;
  onClose(): void;
}

type ResetLink = Answer<'POST /api/admin/users/{id}/reset-link'>;

export function ManageDialog({ actor, user, onChange, onClose }: Props) {
  const { id, username, disabled } = user;
  const [role, setRole] = useState(user.role);
  const [reset, setReset] = useState<ResetLink>();
  const [deleting, setDeleting] = useState(false);
  const [clearing, setClearing] = useState(false);
  const [pressed, setPressed] = useState<string>();
  const action = useAction();
  const isSelf = id === actor.id;

  /** Any of these may need a step-up, depending on whom it is done to. */
  async function apply(change: (proof?: Proof) => Promise<unknown>, report: string) {
    await withStepUp(change);
    // Giving up one's own role changes what this page may show.
    if (isSelf) await checkSession();
    await onChange();
    onClose();
    toast(report);
  }

  const changeRole = () =>
    apply(
      (proof) => client.admin.changeRole(id, role, proof),
      `The role of ${username} is now ${role}.`,
    );
  const endSessions = () =>
    apply(() => client.admin.endSessions(id), `${username} is signed out everywhere.`);
  const toggleDisabled = () =>
    apply(
      () => client.admin.setDisabled(id, !disabled),
      disabled ? `${username} can sign in again.` : `${username} is disabled.`,
    );
  const remove = () => apply(() => client.admin.deleteUser(id), `${username} was deleted.`);
  const clearFactors = () =>
    apply(
      (proof) => client.admin.clearFactors(id, proof),
      `The second factors of ${username} are cleared.`,
    );
  const makeResetLink = async () =>
    setReset(await withStepUp((proof) => client.admin.resetLink(id, proof)));

  function actionButton(label: string, work: () => Promise<void>, inactive = false) {
    const busy = action.busy && pressed === label;
    const press = () => {
      setPressed(label);
      return action.run(work);
    };
    return (
      <Button small busy={busy} inactive={inactive || (action.busy && !busy)} onClick={press}>
        {label}
      </Button>
    );
  }

  return (
    <Dialog title={`Manage ${username}`} onClose={onClose}>
      <ErrorNotice error={action.error} />
      {actor.role === 'admin' && (
        <>
          <RoleChoice value={role} onValue={setRole} />
          <div>{actionButton('Change role', changeRole, role === user.role)}</div>
        </>
      )}
      {isSelf ? (
        <p class="fine-print">Your own password, sessions and account are in Settings.</p>
      ) : (
        <Rows>
          <Row title="Password" actions={actionButton('Reset link', makeResetLink)}>
            A link lets them choose a new one.
          </Row>
          {actor.role === 'admin' && user.factors.length > 0 && (
            <Row
              title="Lost factors"
              actions={
                <Button small inactive={action.busy} onClick={() => setClearing(true)}>
                  Clear factors
                </Button>
              }
            >
              {describeFactors(user.factors)}.
            </Row>
          )}
          <Row title="Sessions" actions={actionButton('End sessions', endSessions)}>
            Signs them out everywhere.
          </Row>
          <Row
            title="Access"
            actions={actionButton(disabled ? 'Enable' : 'Disable', toggleDisabled)}
          >
            {disabled ? 'They cannot sign in at present.' : 'Keeps them out, and keeps their data.'}
          </Row>
          <Row
            title="Account"
            actions={
              <Button small inactive={action.busy} onClick={() => setDeleting(true)}>
                Delete
              </Button>
            }
          >
            Removes it and its data for good.
          </Row>
        </Rows>
      )}
      {reset && (
        <Dialog title={`Reset link for ${username}`} onClose={() => setReset(undefined)}>
          <p class="muted">
            Whoever opens it takes over the account, so pass it on privately. It works once, until{' '}
            <TimeText iso={reset.expiresAt} />.
          </p>
          <CopyField label="reset link" text={reset.link} />
        </Dialog>
      )}
      {clearing && (
        <ConfirmDialog
          title={`Clear the second factors of “${username}”?`}
          confirmLabel="Clear factors"
          onConfirm={clearFactors}
          onClose={() => setClearing(false)}
        >
          They are signed out everywhere, and their password alone then opens the account. Make sure
          that it is really they who asked.
        </ConfirmDialog>
      )}
      {deleting && (
        <ConfirmDialog
          title={`Delete “${username}”?`}
          confirmLabel="Delete for good"
          onConfirm={remove}
          onClose={() => setDeleting(false)}
        >
          The account and its data cannot be brought back. Their requests stay, with no name on
          them.
        </ConfirmDialog>
      )}
    </Dialog>
  );
}
