import './request-form.css';
import { useState } from 'preact/hooks';
import type { NewRequest } from '../../../client/index.ts';
import { Button } from '../../../components/button.tsx';
import { Choice } from '../../../components/choice.tsx';
import { ErrorNotice } from '../../../components/error-notice.tsx';
import { Field, focusField } from '../../../components/field.tsx';
import { Form } from '../../../components/form.tsx';
import { useAction } from '../../../hooks/use-action.ts';
import { typeLabels } from '../titles.ts';
import {
  type DraftField,
  draftFields,
  emptyDraft,
  type Faults,
  readDraft,
  withBareId,
  withTmdbText,
} from './draft.ts';

/** Requests a title by its TMDB id, which needs neither a key nor TMDB's API. */
export function RequestForm({ onRequest }: { onRequest(wish: NewRequest): Promise<void> }) {
  const [draft, setDraft] = useState(emptyDraft);
  const [submitted, setSubmitted] = useState<Faults>({});
  const sending = useAction();
  const { wish, faults } = readDraft(draft);

  function bind(name: DraftField) {
    return {
      name,
      autocomplete: 'off',
      value: draft[name],
      // A fault appears on sending, and goes as soon as it is put right.
      error: submitted[name] && faults[name],
      onValue: (value: string) => setDraft((old) => ({ ...old, [name]: value })),
    };
  }

  function changeTmdb(text: string, { inputType }: InputEvent) {
    // A link that is being typed must stay whole until the person leaves the field.
    const pasted = inputType === 'insertFromPaste';
    setDraft((old) => (pasted ? withBareId(withTmdbText(old, text)) : withTmdbText(old, text)));
  }

  async function submit(form: HTMLFormElement) {
    setSubmitted(faults);
    if (!wish) return focusField(form, draftFields.find((name) => faults[name]) ?? 'tmdb');
    await sending.run(async () => {
      await onRequest(wish);
      setDraft(emptyDraft);
    });
  }

  return (
    <Form label="Request by link or id" onSubmit={submit}>
      <Field
        {...bind('tmdb')}
        label="TMDB link or id"
        required
        autocapitalize="none"
        spellcheck={false}
        onValue={changeTmdb}
        onBlur={() => setDraft(withBareId)}
        hint={
          <>
            Find the title on{' '}
            <a href="https://www.themoviedb.org/" target="_blank" rel="noreferrer">
              themoviedb.org
            </a>{' '}
            and paste its address. That fills in the type and the title.
          </>
        }
      />
      <Choice
        label="Type"
        options={typeLabels}
        value={draft.type}
        onValue={(type) => setDraft((old) => ({ ...old, type }))}
      />
      <Field {...bind('title')} label="Title" required />
      <div class="request-form-pair">
        <Field {...bind('year')} label="Year (optional)" inputMode="numeric" />
        <Field
          {...bind('imdb')}
          label="IMDb id (optional)"
          autocapitalize="none"
          spellcheck={false}
        />
      </div>
      {draft.type === 'tv' && (
        <Field
          {...bind('tvdb')}
          label="TVDB id (optional)"
          inputMode="numeric"
          hint="Sonarr 4 skips a show without it. It is on the show's page at thetvdb.com."
        />
      )}
      <ErrorNotice error={sending.error} />
      <Button type="submit" variant="primary" icon="plus" busy={sending.busy}>
        Request
      </Button>
    </Form>
  );
}
