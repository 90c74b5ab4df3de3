import './request-list.css';
import { useEffect, useId, useRef, useState } from 'preact/hooks';
import type { MediaRequest } from '../../../client/index.ts';
import { Button } from '../../../components/button.tsx';
import { ConfirmDialog } from '../../../components/confirm-dialog.tsx';
import { Empty } from '../../../components/empty.tsx';
import { Loaded } from '../../../components/loaded.tsx';
import type { Requests } from '../use-requests.ts';
import { FilteredRequests } from './filtered-requests.tsx';

export function RequestList({ requests: { list, withdraw } }: { requests: Requests }) {
  const id = useId();
  const heading = useRef<HTMLHeadingElement>(null);
  const [doomed, setDoomed] = useState<MediaRequest>();
  const [withdrawn, setWithdrawn] = useState<MediaRequest>();

  // The button that opened the dialog went with its row, so the focus needs another place.
  useEffect(() => {
    if (withdrawn) heading.current?.focus({ preventScroll: true });
  }, [withdrawn]);

  async function confirm(request: MediaRequest) {
    await withdraw(request);
    setDoomed(undefined);
    setWithdrawn(request);
  }

  return (
    <section class="stack" aria-labelledby={id}>
      <div class="row row-apart">
        <h2 id={id} ref={heading} tabIndex={-1}>
          Requested so far
        </h2>
        <Button small variant="quiet" icon="refresh" busy={list.loading} onClick={list.reload}>
          Refresh
        </Button>
      </div>
      <Loaded load={list} what="the requests">
        {(all) =>
          all.length > 0 ? (
            <FilteredRequests all={all} onWithdraw={setDoomed} />
          ) : (
            <Empty icon="film" title="Nothing requested yet">
              Whatever the household asks for appears here, and on the lists that Radarr and Sonarr
              read.
            </Empty>
          )
        }
      </Loaded>
      {doomed && (
        <ConfirmDialog
          title={`Withdraw “${doomed.title}”?`}
          confirmLabel="Withdraw"
          onConfirm={() => confirm(doomed)}
          onClose={() => setDoomed(undefined)}
        >
          {describeWithdrawal(doomed)}
        </ConfirmDialog>
      )}
    </section>
  );
}

function describeWithdrawal({ media_type, added_at }: MediaRequest): string {
  const reader = media_type === 'movie' ? 'Radarr' : 'Sonarr';
  const consequence = added_at
    ? `It has already arrived: if ${reader} is set to clean its library, it may remove the title too.`
    : 'You can request it again later.';
  return `It leaves the list that ${reader} reads. ${consequence}`;
}
