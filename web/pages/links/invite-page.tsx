import { useCallback } from 'preact/hooks';
import { client } from '../../app/client.ts';
import { Loaded } from '../../components/loaded.tsx';
import { Notice } from '../../components/notice.tsx';
import { useLoad } from '../../hooks/use-load.ts';
import { CredentialsForm } from './credentials-form.tsx';
import { DeadLink, isDeadLink } from './dead-link.tsx';
import { LinkPage } from './link-page.tsx';

export function InvitePage() {
  return (
    <LinkPage title="You are invited" lead="Choose a username and a password of your own.">
      {(token) => <Invitation token={token} />}
    </LinkPage>
  );
}

function Invitation({ token }: { token: string }) {
  const check = useLoad(
    useCallback(() => Promise.all([client.checkInvitation({ token }), client.params()]), [token]),
  );
  if (isDeadLink(check.error)) return <DeadLink>Ask whoever invited you for a new one.</DeadLink>;

  return (
    <Loaded load={check} what="the invitation">
      {([{ role, email }, { siteName }]) => (
        <>
          <Notice tone="good">
            You join <bdi>{siteName}</bdi> as {role === 'admin' ? 'an' : 'a'} {role}
            {email && (
              <>
                , with the address <bdi>{email}</bdi>
              </>
            )}
            .
          </Notice>
          <CredentialsForm
            siteName={siteName}
            submitLabel="Create account"
            success="Your account is ready."
            send={(credentials) => client.acceptInvitation({ ...credentials, token })}
          />
        </>
      )}
    </Loaded>
  );
}
