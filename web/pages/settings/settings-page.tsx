import { client } from '../../app/client.ts';
import { Loaded } from '../../components/loaded.tsx';
import { Page } from '../../components/page.tsx';
import { useLoad } from '../../hooks/use-load.ts';
import { useReturnToTab } from '../../hooks/use-return-to-tab.ts';
import { DeleteCard } from './delete-card.tsx';
import { PasswordCard } from './password-card.tsx';
import { ProfileCard } from './profile-card.tsx';
import { SessionsCard } from './sessions-card.tsx';

const fetchAccount = () => Promise.all([client.account.profile(), client.params()]);

export function SettingsPage() {
  const account = useLoad(fetchAccount);
  // A new address is confirmed in another tab, or in a mail program.
  useReturnToTab(account.reload);

  return (
    <Page title="Settings" lead="Your account, its password and where it is signed in.">
      <Loaded load={account} what="your account">
        {([profile, params]) => (
          <div class="columns">
            <div class="stack">
              <ProfileCard profile={profile} canSend={params.email} onChange={account.reload} />
              <PasswordCard
                username={profile.username}
                siteName={params.siteName}
                onChange={account.reload}
              />
            </div>
            <div class="stack">
              <SessionsCard />
              <DeleteCard username={profile.username} />
            </div>
          </div>
        )}
      </Loaded>
    </Page>
  );
}
