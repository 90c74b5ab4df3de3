import './copy-field.css';
import { useRef } from 'preact/hooks';
import { Button } from './button.tsx';
import { toast } from './toast.tsx';

/** `label` names the text in the middle of a sentence, such as "Radarr URL". */
export function CopyField({ label, text }: { label: string; text: string }) {
  const shown = useRef<HTMLElement>(null);

  async function copy() {
    if (shown.current && (await copyContents(shown.current))) toast(`Copied the ${label}.`);
    else
      toast(`This browser would not copy. The ${label} is selected: copy it by hand.`, 'warning');
  }

  return (
    <div class="copy-field">
      <code ref={shown}>{text}</code>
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
