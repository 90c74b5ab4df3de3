import './security.css';
import { findPasskeyObstacle, type Params } from '../../client/index.ts';
import { EmailCodesRow } from './email-codes-row.tsx';
import type { FactorRowProps } from './factor-changes.ts';
import { PasskeysRow } from './passkeys-row.tsx';
import { TotpRow } from './totp-row.tsx';

interface Props extends FactorRowProps {
  params: Params;
  onRename(): Promise<void>;
}

/** One row for each kind of factor, the strongest first. */
export function FactorRows({ params, onRename, ...props }: Props) {
  return (
    <>
      <PasskeysRow {...props} obstacle={findPasskeyObstacle(params)} onRename={onRename} />
      <TotpRow {...props} />
      <EmailCodesRow {...props} canSend={params.email} />
    </>
  );
}
