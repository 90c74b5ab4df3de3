import { client } from '../../app/client.ts';
import { Loaded } from '../../components/loaded.tsx';
import { Notice } from '../../components/notice.tsx';
import { useLoad } from '../../hooks/use-load.ts';
import { CredentialsForm } from './credentials-form.tsx';
import { LinkPage } from './link-page.tsx';

export function SetupPage() {
  return (
    <LinkPage title="Set up" lead="Create the first admin, who invites everyone else.">
      {(token) => <Setup token={token} />}
    </LinkPage>
  );
}

function Setup({ token }: { token: string }) {
  const params = useLoad(client.params);
  return (
    <Loaded load={params} what="the form">
      {({ setup, siteName }) =>
        setup ? (
          <CredentialsForm
            siteName={siteName}
            submitLabel="Create admin"
            success="You are the admin. Invite others from the Users page."
            send={(credentials) => client.setUp({ ...credentials, token })}
          />
        ) : (
          <Notice title="This site is already set up">
            The set-up link works once. Sign in, or ask an admin for an invitation.
          </Notice>
        )
      }
    </Loaded>
  );
}
