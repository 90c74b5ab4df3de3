import { useEffect, useRef, useState } from 'preact/hooks';
import { useUser } from '../../app/session.ts';
import { Button } from '../../components/button.tsx';
import { Checkbox } from '../../components/checkbox.tsx';
import { copyContents } from '../../components/copy-field.tsx';
import { saveFile } from '../../components/save-file.ts';

interface Props {
  codes: string[];
  siteName: string;
  doneLabel: string;
  onDone(): void;
}

/** The one showing of new recovery codes, with three ways to keep them. */
export function RecoveryCodes({ codes, siteName, doneLabel, onDone }: Props) {
  const shown = useRef<HTMLPreElement>(null);
  const [report, setReport] = useState('');
  const [saved, setSaved] = useState(false);
  const sheet = [
    `Recovery codes for ${useUser()?.name} at ${siteName} (${location.origin})`,
    'Each works once, in place of your second factor.',
    '',
    ...codes,
    '',
  ].join('\n');

  // While this is in the page, printing shows nothing else, also from the browser's own menu.
  useEffect(() => {
    const paper = Object.assign(document.createElement('pre'), {
      className: 'print-sheet',
      textContent: sheet,
    });
    document.body.append(paper);
    return () => paper.remove();
  }, [sheet]);

  async function copy() {
    const copied = shown.current && (await copyContents(shown.current));
    setReport(copied ? 'Copied the codes.' : 'This browser would not copy. Copy them by hand.');
  }

  const download = () => saveFile('recovery-codes.txt', 'text/plain', sheet);

  return (
    <>
      <p class="muted">
        If you lose your second factor, each of these signs you in once. They are shown only now.
        Keep them apart from your phone.
      </p>
      <pre ref={shown} class="recovery-codes">
        {codes.join('\n')}
      </pre>
      <div class="row recovery-actions">
        <Button small icon="copy" onClick={copy}>
          Copy
        </Button>
        <Button small icon="inbox" onClick={download}>
          Download
        </Button>
        <Button small icon="print" onClick={() => print()}>
          Print
        </Button>
        <span class="copy-report fine-print" aria-live="polite">
          {report}
        </span>
      </div>
      <Checkbox label="I have saved these codes" checked={saved} onChecked={setSaved} />
      <Button variant="primary" inactive={!saved} onClick={onDone}>
        {doneLabel}
      </Button>
    </>
  );
}
