import { useState } from 'preact/hooks';
import { client } from '../../app/client.ts';
import type { AuditVerdict } from '../../client/index.ts';
import { Button } from '../../components/button.tsx';
import { Card } from '../../components/card.tsx';
import { ErrorNotice } from '../../components/error-notice.tsx';
import { Notice } from '../../components/notice.tsx';
import { useAction } from '../../hooks/use-action.ts';

export function VerifyCard() {
  const [verdict, setVerdict] = useState<AuditVerdict>();
  const [checked, setChecked] = useState(0);
  const action = useAction();

  async function verify() {
    setVerdict(undefined);
    setChecked(0);
    setVerdict(await client.audit.verify(setChecked));
  }

  return (
    <Card
      title="Integrity"
      icon="shield"
      lead="Finds an entry that was edited, removed, inserted or moved."
    >
      <ErrorNotice error={action.error} />
      {verdict?.fault && (
        <Notice tone="danger" title="The log was tampered with">
          {verdict.fault.detail}
        </Notice>
      )}
      {verdict?.valid && (
        <Notice tone="good" title="The log is intact" announce>
          Entries checked: {verdict.checked}.
        </Notice>
      )}
      <div class="row">
        <Button busy={action.busy} onClick={() => action.run(verify)}>
          Verify the log
        </Button>
        {action.busy && checked > 0 && <span class="fine-print">{checked} so far</span>}
      </div>
    </Card>
  );
}
