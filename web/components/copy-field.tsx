import './copy-field.css';
import { useRef, useState } from 'preact/hooks';
import { Button } from './button.tsx';
import { toast } from './toast.tsx';

interface Props {
  /** Names the text in the middle of a sentence, such as "Radarr URL". */
  label: string;
  text: string;
  /** Spaces it in fours, for typing it off. What is copied has no spaces. */
  grouped?: boolean;
}

export function CopyField({ label, text, grouped }: Props) {
  const shown = useRef<HTMLElement>(null);
  const [report, setReport] = useState('');

  async function copy() {
    const element = shown.current;
    if (!element) return;
    const copied = await copyContents(element);
    const words = copied
      ? `Copied the ${label}.`
      : `This browser would not copy. The ${label} is selected: copy it by hand.`;
    // A toast would be behind a dialog, where it is neither seen nor read out.
    if (element.closest('dialog')) setReport(words);
    else toast(words, copied ? 'good' : 'warning');
  }

  return (
    <div class="copy-field">
      <code ref={shown}>{grouped ? inFours(text) : text}</code>
      <span class="copy-report fine-print" aria-live="polite">
        {report}
      </span>
      <Button small icon="copy" aria-label={`Copy the ${label}`} onClick={copy}>
        Copy
      </Button>
    </div>
  );
}

function inFours(text: string) {
  return text.match(/.{1,4}/g)?.map((group, place) => (
    <span key={place} class="copy-group">
      {group}
    </span>
  ));
}

/** Returns whether it worked. If not, the text is left selected. */
export async function copyContents(element: HTMLElement): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(element.textContent);
    return true;
  } catch {
    // Plain-HTTP origins have no `navigator.clipboard`, and only this older way.
    getSelection()?.selectAllChildren(element);
    return document.execCommand('copy');
  }
}
