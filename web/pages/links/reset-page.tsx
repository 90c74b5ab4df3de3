import { useCallback } from 'preact/hooks';
import { client } from '../../app/client.ts';
import { Link } from '../../app/link.tsx';
import { Loaded } from '../../components/loaded.tsx';
import { useLoad } from '../../hooks/use-load.ts';
import { CredentialsForm } from './credentials-form.tsx';
import { DeadLink, isDeadLink } from './dead-link.tsx';
import { LinkPage } from './link-page.tsx';

export function ResetPage() {
  return (
    <LinkPage title="Reset password" lead="A new password signs you out everywhere else.">
      {(token) => <Reset token={token} />}
    </LinkPage>
  );
}

function Reset({ token }: { token: string }) {
  const check = useLoad(
    useCallback(() => Promise.all([client.checkReset({ token }), client.params()]), [token]),
  );
  if (isDeadLink(check.error)) {
    return (
      <DeadLink>
        <Link href="/forgot">Ask for a new link</Link>.
      </DeadLink>
    );
  }

  return (
    <Loaded load={check} what="the link">
      {([{ username }, { siteName }]) => (
        <CredentialsForm
          siteName={siteName}
          username={username}
          submitLabel="Set password"
          success="Your new password is set."
          send={(credentials) => client.resetPassword({ ...credentials, token })}
        />
      )}
    </Loaded>
  );
}
