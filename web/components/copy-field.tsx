import './copy-field.css';
import { useRef, useState } from 'preact/hooks';
import { Button } from './button.tsx';
import { toast } from './toast.tsx';

/** `label` names the text in the middle of a sentence, such as "Radarr URL". */
export function CopyField({ label, text }: { label: string; text: string }) {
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
      <code ref={shown}>{text}</code>
      <span class="copy-report fine-print" aria-live="polite">
        {report}
      </span>
      <Button small icon="copy" aria-label={`Copy the ${label}`} onClick={copy}>
        Copy
      </Button>
    </div>
  );
}

async function copyContents(element: HTMLElement): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(element.textContent);
    return true;
  } catch {
    // Plain-HTTP origins have no `navigator.clipboard`, and only this older way.
    getSelection()?.selectAllChildren(element);
    return document.execCommand('copy');
  }
}
