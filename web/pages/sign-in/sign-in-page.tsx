import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { client } from '../../app/client.ts';
import { lastWayIn, rememberWayIn, type WayIn } from '../../app/last-way-in.ts';
import { Link } from '../../app/link.tsx';
import type { Departure } from '../../app/session.ts';
import type { Params } from '../../client/index.ts';
import { Button } from '../../components/button.tsx';
import { Gateway } from '../../components/gateway.tsx';
import { Loaded } from '../../components/loaded.tsx';
import { Notice } from '../../components/notice.tsx';
import type { Tone } from '../../components/tone.ts';
import { useLoad } from '../../hooks/use-load.ts';
import { AccountForm } from './account-form.tsx';
import { HouseholdForm } from './household-form.tsx';

const farewells: Record<Departure, [Tone, string]> = {
  ended: ['warning', 'Your session has ended. Sign in again to carry on.'],
  'signed-out': ['good', 'You have signed out.'],
  'signed-out-here-only': [
    'warning',
    'You have signed out of this browser, but the server could not be told to end the session.',
  ],
  deleted: ['good', 'Your account has been deleted.'],
};

export function SignInPage({ departure }: { departure: Departure | undefined }) {
  const params = useLoad(client.params);
  const farewell = departure && farewells[departure];

  return (
    <Gateway title="Sign in" lead="The side gate, for those who live here.">
      {farewell && (
        <Notice announce tone={farewell[0]}>
          {farewell[1]}
        </Notice>
      )}
      <Loaded load={params} what="sign-in">
        {(loaded) => <WaysIn {...loaded} />}
      </Loaded>
    </Gateway>
  );
}

function WaysIn({ household, setup, registration }: Params) {
  const [chosen, setChosen] = useState<WayIn>();
  const forms = useRef<HTMLDivElement>(null);
  const way = household ? (chosen ?? (setup ? 'household' : lastWayIn())) : 'account';

  useLayoutEffect(() => {
    if (!chosen) return;
    rememberWayIn(chosen);
    forms.current?.querySelector('input')?.focus();
  }, [chosen]);

  return (
    <>
      <div ref={forms}>{way === 'household' ? <HouseholdForm /> : <AccountForm />}</div>
      <div class="gateway-foot">
        {household && (
          <Button small onClick={() => setChosen(way === 'household' ? 'account' : 'household')}>
            {way === 'household' ? 'Sign in with an account' : 'Use the household password'}
          </Button>
        )}
        {registration && (
          <p>
            New here? <Link href="/register">Create account</Link>
          </p>
        )}
        {setup && (
          <p class="fine-print">
            No account exists yet. The owner makes the first with the set-up link that{' '}
            <code>npm start</code> or <code>postern init</code> prints.
          </p>
        )}
      </div>
    </>
  );
}
