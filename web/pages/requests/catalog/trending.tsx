import { useCallback, useId } from 'preact/hooks';
import type { TrendingKind } from '../../../../shared/media/titles.ts';
import { client } from '../../../app/client.ts';
import { Empty } from '../../../components/empty.tsx';
import { Loaded } from '../../../components/loaded.tsx';
import { useLoad } from '../../../hooks/use-load.ts';
import { Tiles } from './tiles.tsx';
import type { Picker } from './use-picker.ts';

interface Props {
  kind: TrendingKind;
  language: string;
  picker: Picker;
}

export function Trending({ kind, language, picker }: Props) {
  const id = useId();
  const trending = useLoad(
    useCallback(() => client.media.trending(kind, language), [kind, language]),
  );

  return (
    <section class="stack" aria-labelledby={id}>
      <h2 id={id}>Trending this week</h2>
      <Loaded load={trending} what="trending titles">
        {({ results }) =>
          results.length > 0 ? (
            <Tiles layout="shelf" listings={results} picker={picker} />
          ) : (
            <Empty icon="film" title="Nothing is trending">
              Search for a title instead.
            </Empty>
          )
        }
      </Loaded>
    </section>
  );
}
