import { client } from '../../app/client.ts';
import type { Departure } from '../../app/session.ts';
import { Command } from '../../components/command.tsx';
import { Gateway } from '../../components/gateway.tsx';
import { Loaded } from '../../components/loaded.tsx';
import { Notice } from '../../components/notice.tsx';
import type { Tone } from '../../components/tone.ts';
import { useLoad } from '../../hooks/use-load.ts';
import { HouseholdForm } from './household-form.tsx';

const farewells: Record<Departure, [Tone, string]> = {
  ended: ['warning', 'Your session has ended. Sign in again to carry on.'],
  'signed-out': ['good', 'You have signed out.'],
  'signed-out-here-only': [
    'warning',
    'You have signed out of this browser, but the server could not be told to end the session.',
  ],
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
        {({ household }) => (household ? <HouseholdForm /> : <HouseholdOff />)}
      </Loaded>
    </Gateway>
  );
}

function HouseholdOff() {
  return (
    <Notice title="Household sign-in is off">
      The owner turns it on by running <Command words="config generate household.password" />.
    </Notice>
  );
}
