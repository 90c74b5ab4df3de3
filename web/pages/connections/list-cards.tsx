import { Badge } from '../../components/badge.tsx';
import { Card } from '../../components/card.tsx';
import { CopyField } from '../../components/copy-field.tsx';

interface Props {
  url: string;
  guarded: boolean;
}

export function RadarrCard({ url, guarded }: Props) {
  return (
    <Card
      title="Radarr"
      icon="film"
      lead="The list of requested films."
      aside={<Exposure guarded={guarded} />}
    >
      <CopyField label="Radarr URL" text={url} />
      <ol class="steps">
        <li>
          In Radarr, open <b>Settings → Import Lists</b> and add <b>Custom Lists</b>.
        </li>
        <li>
          Paste this as the <b>List URL</b>, and turn on automatic adding.
        </li>
        <li>Choose a root folder and a quality profile, then save.</li>
      </ol>
      <p class="fine-print">
        Radarr reads the list at most every 12 hours. It warns while the list is empty: save again
        to keep it anyway. Films stay on the list after they arrive, so that Clean Library leaves
        them alone.
      </p>
    </Card>
  );
}

export function SonarrCard({ url, guarded }: Props) {
  return (
    <Card
      title="Sonarr"
      icon="tv"
      lead="The list of requested shows."
      aside={<Exposure guarded={guarded} />}
    >
      <CopyField label="Sonarr URL" text={url} />
      <ol class="steps">
        <li>
          In Sonarr, open <b>Settings → Import Lists</b> and add <b>Custom List</b>.
        </li>
        <li>
          Paste this as the <b>List URL</b>, and turn on automatic adding.
        </li>
        <li>Choose a root folder and a quality profile, then save.</li>
      </ol>
      <p class="fine-print">
        Sonarr 4 skips a show that has no TVDB id, and the requests page marks those. Sonarr 5 also
        finds a show by its TMDB id.
      </p>
    </Card>
  );
}

function Exposure({ guarded }: { guarded: boolean }) {
  return guarded ? <Badge tone="good">Protected</Badge> : <Badge tone="warning">Public</Badge>;
}
