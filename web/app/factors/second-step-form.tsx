import { useState } from 'preact/hooks';
import { MINUTE, SECOND } from '../../../shared/time/units.ts';
import { hasCode, type SecondStepDue, type SignedIn, type TypedCode } from '../../client/index.ts';
import { Checkbox } from '../../components/checkbox.tsx';
import { client } from '../client.ts';
import { FactorPrompt } from './factor-prompt.tsx';
import { offerToEndSessions } from './sessions-offer-store.ts';

interface Props {
  due: SecondStepDue;
  /** Trust never skips a step-up, so it is not offered in one. */
  offerTrust?: boolean;
  onSignedIn(result: SignedIn): void;
  /** The challenge is of no more use, and the password is needed again. */
  onOver(reason: string): void;
}

export function SecondStepForm({ due, offerTrust, onSignedIn, onOver }: Props) {
  const { challenge, methods } = due;
  const [trust, setTrust] = useState(false);

  function unlessExpired(error: unknown) {
    if (!hasCode(error, 'ticket_expired')) throw error;
    onOver('That sign-in took too long.');
  }

  function unlessOver(error: unknown) {
    // An address waits a minute at most. A longer wait is the challenge's own, and outlasts it.
    const isSpent = hasCode(error, 'rate_limited') && (error.retryAfter ?? 0) * SECOND > MINUTE;
    if (isSpent) onOver('That was too many wrong tries.');
    else unlessExpired(error);
  }

  async function verifyCode(typed: TypedCode) {
    const result = await client.verifyCode({ challenge, trust, ...typed });
    onSignedIn(result);
    if (typed.method === 'recovery') offerToEndSessions('recovery-code');
  }

  return (
    <FactorPrompt
      methods={methods}
      onCode={(typed) => verifyCode(typed).catch(unlessOver)}
      onPasskey={() => client.verifyPasskey({ challenge, trust }).then(onSignedIn, unlessOver)}
      onSendCode={() => client.sendSignInCode({ challenge }).catch(unlessExpired)}
    >
      {offerTrust && (
        <Checkbox label="Trust this browser for 30 days" checked={trust} onChecked={setTrust} />
      )}
    </FactorPrompt>
  );
}
