import { useState } from 'preact/hooks';
import { client } from '../../app/client.ts';
import { navigate } from '../../app/router.ts';
import { leave } from '../../app/session.ts';
import { withStepUp } from '../../app/step-up.ts';
import { Button } from '../../components/button.tsx';
import { Card } from '../../components/card.tsx';
import { ConfirmDialog } from '../../components/confirm-dialog.tsx';

export function DeleteCard({ username }: { username: string }) {
  const [asking, setAsking] = useState(false);

  async function deleteAccount() {
    await withStepUp(client.account.delete);
    leave('deleted');
    navigate('/', { replace: true });
  }

  return (
    <Card
      title="Delete account"
      icon="alert"
      lead="Removes your account and its data. Your requests stay, with no name on them."
    >
      <div>
        <Button small onClick={() => setAsking(true)}>
          Delete my account
        </Button>
      </div>
      {asking && (
        <ConfirmDialog
          title={`Delete the account “${username}”?`}
          confirmLabel="Delete for good"
          onConfirm={deleteAccount}
          onClose={() => setAsking(false)}
        >
          You are signed out everywhere, and the account cannot be brought back.
        </ConfirmDialog>
      )}
    </Card>
  );
}
