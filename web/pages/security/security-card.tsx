import { useState } from 'preact/hooks';
import { SessionsOffer } from '../../app/factors/sessions-offer.tsx';
import { offerToEndSessions } from '../../app/factors/sessions-offer-store.ts';
import type { Enrolled, Params, Security } from '../../client/index.ts';
import { Badge } from '../../components/badge.tsx';
import { Card } from '../../components/card.tsx';
import { Dialog } from '../../components/dialog.tsx';
import { Rows } from '../../components/rows.tsx';
import { toast } from '../../components/toast.tsx';
import { countFactors } from './factor-changes.ts';
import { FactorRows } from './factor-rows.tsx';
import { RecoveryCodes } from './recovery-codes.tsx';
import { RecoveryRow } from './recovery-row.tsx';

interface Props {
  security: Security;
  params: Params;
  reload(): Promise<void>;
}

export function SecurityCard({ security, params, reload }: Props) {
  const [codes, setCodes] = useState<string[]>();
  const close = () => setCodes(undefined);
  const hasFactor = countFactors(security) > 0;

  async function onChange(report: string, enrolled?: Enrolled) {
    setCodes(enrolled?.recoveryCodes);
    await reload();
    offerToEndSessions('factor-change');
    toast(report);
  }

  return (
    <Card
      anchor="security"
      title="Security"
      icon="shield"
      lead={
        hasFactor
          ? 'After your password, signing in takes one of these second factors.'
          : 'Add a second factor, and a stolen password is not enough to sign in.'
      }
      aside={security.required && <Badge tone="neutral">Required</Badge>}
    >
      <SessionsOffer />
      <Rows>
        <FactorRows security={security} params={params} onChange={onChange} onRename={reload} />
        {hasFactor && <RecoveryRow security={security} onChange={onChange} />}
      </Rows>
      {codes && (
        <Dialog title="Save your recovery codes" onClose={close}>
          <RecoveryCodes codes={codes} siteName={params.siteName} doneLabel="Done" onDone={close} />
        </Dialog>
      )}
    </Card>
  );
}
