import { useCallback, useId, useRef, useState } from 'preact/hooks';
import type { TrendingKind } from '../../../../shared/media/titles.ts';
import { MAX_SEARCH_PAGE } from '../../../../shared/media/titles.ts';
import { client } from '../../../app/client.ts';
import { Empty } from '../../../components/empty.tsx';
import { Loaded } from '../../../components/loaded.tsx';
import { Pager } from '../../../components/pager.tsx';
import { useLoad } from '../../../hooks/use-load.ts';
import { Tiles } from './tiles.tsx';
import type { Picker } from './use-picker.ts';

interface Props {
  query: string;
  kind: TrendingKind;
  picker: Picker;
}

export function SearchResults({ query, kind, picker }: Props) {
  const id = useId();
  const heading = useRef<HTMLHeadingElement>(null);
  const [page, setPage] = useState(1);
  const search = useLoad(
    useCallback(() => client.media.search({ query, media_type: kind, page }), [query, kind, page]),
  );

  function turnTo(next: number) {
    setPage(next);
    heading.current?.focus();
  }

  return (
    <section class="stack" aria-labelledby={id}>
      <div class="row row-apart">
        <h2 id={id} ref={heading} tabIndex={-1}>
          Results for “<bdi>{query}</bdi>”
        </h2>
        <p class="fine-print" role="status">
          {search.data && `${search.data.total_results.toLocaleString()} found`}
        </p>
      </div>
      <Loaded load={search} what="the results">
        {({ results, total_pages }) => (
          <>
            {results.length > 0 ? (
              <Tiles layout="grid" listings={results} picker={picker} />
            ) : (
              <Empty icon="search" title="No film or show found">
                Check the spelling, or try the title in its original language.
              </Empty>
            )}
            <Pager
              label="Pages of results"
              page={page}
              pages={Math.min(total_pages, MAX_SEARCH_PAGE)}
              onPage={turnTo}
            />
          </>
        )}
      </Loaded>
    </section>
  );
}
