import './toast.css';
import { SECOND } from '../../shared/time/units.ts';
import { createStore, useStore } from '../hooks/store.ts';
import { Button } from './button.tsx';
import { Icon } from './icon.tsx';
import { type Tone, toneIcons } from './tone.ts';

const SHOWN_FOR = 6 * SECOND;

const current = createStore<{ id: number; text: string; tone: Tone } | undefined>(undefined);
let lastId = 0;

/** Reports how an action went, in place of the last report. Bad news stays until dismissed. */
export function toast(text: string, tone: Tone = 'good'): void {
  const id = ++lastId;
  current.set({ id, text, tone });
  if (tone === 'danger' || tone === 'warning') return;
  setTimeout(() => id === lastId && clearToasts(), SHOWN_FOR);
}

export function clearToasts(): void {
  current.set(undefined);
}

/** The region is always there, because screen readers announce only changes to one they know. */
export function Toasts() {
  const shown = useStore(current);
  return (
    <div class="toasts" role="status">
      {shown && (
        <div key={shown.id} class="toast" data-tone={shown.tone}>
          <Icon name={toneIcons[shown.tone]} />
          <p>{shown.text}</p>
          <Button small variant="quiet" icon="close" aria-label="Dismiss" onClick={clearToasts} />
        </div>
      )}
    </div>
  );
}
