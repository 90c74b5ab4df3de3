import './catalog.css';
import { useState } from 'preact/hooks';
import type { TrendingKind } from '../../../../shared/media/titles.ts';
import type { NewRequest } from '../../../client/index.ts';
import { Button } from '../../../components/button.tsx';
import { Choice } from '../../../components/choice.tsx';
import { Dialog } from '../../../components/dialog.tsx';
import { Field } from '../../../components/field.tsx';
import { Form } from '../../../components/form.tsx';
import { Icon } from '../../../components/icon.tsx';
import { RequestForm } from '../form/request-form.tsx';
import { kindLabels } from '../titles.ts';
import type { Requests } from '../use-requests.ts';
import { pickLanguage } from './language.ts';
import { SearchResults } from './search-results.tsx';
import { Trending } from './trending.tsx';
import { usePicker } from './use-picker.ts';

interface Props {
  languages: string[];
  requests: Requests;
}

/** Trending titles, until the person searches. */
export function Catalog({ languages, requests }: Props) {
  const [text, setText] = useState('');
  const [query, setQuery] = useState('');
  const [kind, setKind] = useState<TrendingKind>('all');
  const [byHand, setByHand] = useState(false);
  const picker = usePicker(requests);

  function type(value: string) {
    setText(value);
    if (!value.trim()) setQuery('');
  }

  async function requestByHand(wish: NewRequest) {
    await requests.add(wish);
    setByHand(false);
  }

  return (
    <div class="catalog stack">
      <Form label="Search TMDB" class="catalog-search" onSubmit={() => setQuery(text.trim())}>
        <Field
          type="search"
          label="Search for a film or a show"
          hideLabel
          placeholder="Film or show"
          autocomplete="off"
          enterkeyhint="search"
          before={<Icon name="search" />}
          after={
            <Button type="submit" variant="primary" small>
              Search
            </Button>
          }
          value={text}
          onValue={type}
        />
        <Choice label="Look for" hideLabel options={kindLabels} value={kind} onValue={setKind} />
        <Button variant="quiet" small icon="link" onClick={() => setByHand(true)}>
          Use a link
        </Button>
      </Form>
      {query ? (
        <SearchResults key={`${kind} ${query}`} query={query} kind={kind} picker={picker} />
      ) : (
        <Trending
          kind={kind}
          language={pickLanguage(languages, navigator.languages)}
          picker={picker}
        />
      )}
      <p class="fine-print">
        This product uses the TMDB API but is not endorsed or certified by TMDB.
      </p>
      {byHand && (
        <Dialog title="Request a title" onClose={() => setByHand(false)}>
          <RequestForm onRequest={requestByHand} />
        </Dialog>
      )}
    </div>
  );
}
