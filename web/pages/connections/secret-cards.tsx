import { client } from '../../app/client.ts';
import type { Setting } from '../../client/index.ts';
import { Loaded } from '../../components/loaded.tsx';
import { useLoad } from '../../hooks/use-load.ts';
import { HouseholdCard } from './household-card.tsx';
import { TokensCard } from './tokens-card.tsx';

/** For admins. `onNewToken` shows the URLs that hold it. */
export function SecretCards({ onNewToken }: { onNewToken(): Promise<void> }) {
  const load = useLoad(client.admin.settings);
  const reloadAll = () => Promise.all([load.reload(), onNewToken()]);

  return (
    <Loaded load={load} what="the settings">
      {({ settings }) => {
        const named = (wanted: Setting['name']) => settings.find(({ name }) => name === wanted);
        const password = named('household.password');
        const barred = named('factors.required')?.value === 'all';
        return (
          <div class="connections">
            <TokensCard settings={settings} onChange={reloadAll} />
            {password && (
              <HouseholdCard password={password} barred={barred} onChange={load.reload} />
            )}
          </div>
        );
      }}
    </Loaded>
  );
}
