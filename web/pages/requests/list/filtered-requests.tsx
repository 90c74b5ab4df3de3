import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { MediaRequest } from '../../../client/index.ts';
import { Button } from '../../../components/button.tsx';
import { Choice } from '../../../components/choice.tsx';
import { Empty } from '../../../components/empty.tsx';
import { Field } from '../../../components/field.tsx';
import { Icon } from '../../../components/icon.tsx';
import { kindLabels, titleKey } from '../titles.ts';
import { createFinder, type Filter, noFilter } from './filter.ts';
import { RequestRow } from './request-row.tsx';

const ROWS_AT_A_TIME = 48;

const statusLabels = { any: 'Any', waiting: 'Waiting', arrived: 'Arrived' };

interface Props {
  all: MediaRequest[];
  onWithdraw(request: MediaRequest): void;
}

export function FilteredRequests({ all, onWithdraw }: Props) {
  const [filter, setFilter] = useState(noFilter);
  const [limit, setLimit] = useState(ROWS_AT_A_TIME);
  const rows = useRef<HTMLUListElement>(null);
  const input = useRef<HTMLInputElement>(null);
  const find = useMemo(() => createFinder(all), [all]);
  const found = useMemo(() => find(filter), [find, filter]);

  // After "Show more" the keyboard carries on at the first new row, not below the last.
  useLayoutEffect(() => {
    if (limit === ROWS_AT_A_TIME) return;
    rows.current?.children[limit - ROWS_AT_A_TIME]?.querySelector('a')?.focus();
  }, [limit]);

  function change(part: Partial<Filter>) {
    setFilter((old) => ({ ...old, ...part }));
    setLimit(ROWS_AT_A_TIME);
  }

  function clear() {
    change(noFilter);
    input.current?.focus();
  }

  return (
    <>
      <div class="request-filters">
        <Field
          ref={input}
          type="search"
          label="Filter by title or name"
          hideLabel
          placeholder="Filter by title or name"
          autocomplete="off"
          before={<Icon name="search" />}
          value={filter.text}
          onValue={(text) => change({ text })}
        />
        <Choice
          label="Filter by type"
          hideLabel
          options={kindLabels}
          value={filter.kind}
          onValue={(kind) => change({ kind })}
        />
        <Choice
          label="Filter by status"
          hideLabel
          options={statusLabels}
          value={filter.status}
          onValue={(status) => change({ status })}
        />
      </div>
      {found.length > 0 ? (
        <ul ref={rows} class="request-rows">
          {found.slice(0, limit).map((request) => (
            <RequestRow
              key={titleKey(request.media_type, request.tmdb_id)}
              request={request}
              onWithdraw={onWithdraw}
            />
          ))}
        </ul>
      ) : (
        <Empty
          icon="search"
          title="No request matches"
          action={
            <Button small onClick={clear}>
              Clear filters
            </Button>
          }
        >
          Try fewer words, or another type or status.
        </Empty>
      )}
      <div class="row row-apart">
        <p class="fine-print" role="status">
          {describeCount(limit, found.length, all.length)}
        </p>
        {found.length > limit && (
          <Button onClick={() => setLimit(limit + ROWS_AT_A_TIME)}>Show more</Button>
        )}
      </div>
    </>
  );
}

function describeCount(shown: number, found: number, all: number): string {
  if (shown < found) return `Showing ${shown.toLocaleString()} of ${found.toLocaleString()}`;
  const total = `${all.toLocaleString()} ${all === 1 ? 'request' : 'requests'}`;
  return found < all ? `${found.toLocaleString()} of ${total}` : total;
}
