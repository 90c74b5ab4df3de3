import './connections.css';
import { client } from '../../app/client.ts';
import { useUser } from '../../app/session.ts';
import type { Answer } from '../../client/index.ts';
import { Command } from '../../components/command.tsx';
import { Loaded } from '../../components/loaded.tsx';
import { Notice } from '../../components/notice.tsx';
import { Page } from '../../components/page.tsx';
import { useLoad } from '../../hooks/use-load.ts';
import { RadarrCard, SonarrCard } from './list-cards.tsx';
import { PlexCard, SyncCard } from './webhook-cards.tsx';

export function ConnectionsPage() {
  const connections = useLoad(client.media.connections);
  return (
    <Page
      title="Connections"
      lead="Radarr and Sonarr fetch what was requested. Plex reports what has arrived."
    >
      <Loaded load={connections} what="the connections">
        {(data) => (
          <>
            <Caveats {...data} />
            <div class="connections">
              <RadarrCard url={data.feeds.radarr.url} guarded={data.token_required} />
              <SonarrCard url={data.feeds.sonarr.url} guarded={data.token_required} />
              <PlexCard url={data.webhooks.plex.url} enabled={data.webhooks_enabled} />
              <SyncCard url={data.webhooks.sync.url} enabled={data.webhooks_enabled} />
            </div>
          </>
        )}
      </Loaded>
    </Page>
  );
}

function Caveats({ token_required, webhooks_enabled }: Answer<'GET /api/feeds'>) {
  const isAdmin = useUser()?.role === 'admin';
  const hasTokens = token_required || webhooks_enabled;

  return (
    <div class="stack">
      {hasTokens && isAdmin && (
        <Notice title="These URLs hold real tokens">Treat each one like a password.</Notice>
      )}
      {hasTokens && !isAdmin && (
        <Notice title="The tokens in these URLs are placeholders">
          Only an admin sees the real ones here. The owner can run <Command words="init" />, which
          prints the real URLs.
        </Notice>
      )}
      {!token_required && (
        <Notice tone="warning" title="The lists are public">
          No feed token is set, so anyone who finds their address can read what was requested.{' '}
          <Command words="config generate feeds.token" /> generates one.
        </Notice>
      )}
      {!webhooks_enabled && (
        <Notice tone="warning" title="Webhooks are off">
          No webhook token is set, so Plex and library sync are refused and nothing is marked as
          arrived. <Command words="config generate webhooks.token" /> generates one.
        </Notice>
      )}
    </div>
  );
}
