import type { MediaRequest } from '../../../client/index.ts';
import { Badge } from '../../../components/badge.tsx';
import { Button } from '../../../components/button.tsx';
import { DateText } from '../../../components/date-text.tsx';
import { Icon } from '../../../components/icon.tsx';
import { Poster } from '../poster.tsx';
import { tmdbPageUrl, typeAndYear } from '../titles.ts';

interface Props {
  request: MediaRequest;
  onWithdraw(request: MediaRequest): void;
}

export function RequestRow({ request, onWithdraw }: Props) {
  const { title, media_type, tmdb_id, added_at } = request;
  const skippedBySonarr = media_type === 'tv' && !request.tvdb_id && !added_at;

  return (
    <li class="request">
      <Poster title={title} path={request.poster_path} size="w185" />
      <div class="request-text">
        <h3>
          <a href={tmdbPageUrl(media_type, tmdb_id)} target="_blank" rel="noreferrer">
            <bdi>{title}</bdi>
          </a>
        </h3>
        <p class="fine-print">{typeAndYear(request)}</p>
        <p class="fine-print">
          Asked by <bdi>{request.requested_by ?? 'someone'}</bdi> on{' '}
          <DateText iso={request.created_at} />
        </p>
        {added_at && (
          <p class="fine-print">
            In the library since <DateText iso={added_at} />
          </p>
        )}
        {skippedBySonarr && (
          <p class="request-caveat">
            <Icon name="alert" />
            No TVDB id, so Sonarr 4 skips it.
          </p>
        )}
        <div class="request-state">
          {added_at ? (
            <Badge tone="good" icon="check">
              Arrived
            </Badge>
          ) : (
            <Badge tone="neutral" icon="clock">
              Waiting
            </Badge>
          )}
          {request.can_withdraw && (
            <Button
              small
              variant="quiet"
              aria-label={`Withdraw ${title}`}
              onClick={() => onWithdraw(request)}
            >
              Withdraw
            </Button>
          )}
        </div>
      </div>
    </li>
  );
}
