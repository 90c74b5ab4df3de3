import { useState } from 'preact/hooks';
import { client } from '../../app/client.ts';
import { navigate } from '../../app/router.ts';
import { Button } from '../../components/button.tsx';
import { ErrorNotice } from '../../components/error-notice.tsx';
import { Notice } from '../../components/notice.tsx';
import { useAction } from '../../hooks/use-action.ts';
import { DeadLink, isDeadLink } from './dead-link.tsx';
import { LinkPage } from './link-page.tsx';

export function ConfirmEmailPage() {
  return (
    <LinkPage title="Confirm email" lead="The address is for signing in and for reset links.">
      {(token) => <Confirmation token={token} />}
    </LinkPage>
  );
}

function Confirmation({ token }: { token: string }) {
  const [confirmed, setConfirmed] = useState<string>();
  const action = useAction();

  async function confirm() {
    setConfirmed((await client.confirmEmail({ token })).email);
    navigate(location.pathname, { replace: true });
  }

  if (confirmed) {
    return (
      <Notice announce tone="good" title="Address confirmed">
        <bdi>{confirmed}</bdi> is now your account's email address.
      </Notice>
    );
  }
  if (isDeadLink(action.error)) {
    return <DeadLink>Enter the address again in Settings to get a new one.</DeadLink>;
  }
  return (
    <>
      <ErrorNotice error={action.error} />
      <Button variant="primary" busy={action.busy} onClick={() => action.run(confirm)}>
        Confirm this address
      </Button>
    </>
  );
}
