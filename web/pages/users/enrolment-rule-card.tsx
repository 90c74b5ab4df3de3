import { useState } from 'preact/hooks';
import { enrolmentRules } from '../../../shared/factors/methods.ts';
import { client } from '../../app/client.ts';
import { withStepUp } from '../../app/step-up.ts';
import { Button } from '../../components/button.tsx';
import { Card } from '../../components/card.tsx';
import { Choice } from '../../components/choice.tsx';
import { ErrorNotice } from '../../components/error-notice.tsx';
import { Loaded } from '../../components/loaded.tsx';
import { toast } from '../../components/toast.tsx';
import { useAction } from '../../hooks/use-action.ts';
import { useLoad } from '../../hooks/use-load.ts';

type Rule = (typeof enrolmentRules)[number];

const names: Record<Rule, string> = { off: 'Nobody', staff: 'Staff', all: 'Everyone' };

const meanings: Record<Rule, string> = {
  off: 'Each person decides for themselves.',
  staff: 'Admins and moderators must have one, and so must you.',
  all: 'Every account must have one. This turns household sign-in off, since a shared password has no second factor.',
};

async function fetchRule(): Promise<Rule> {
  const { settings } = await client.admin.settings();
  const stored = settings.find(({ name }) => name === 'factors.required')?.value;
  return enrolmentRules.find((rule) => rule === stored) ?? 'off';
}

export function EnrolmentRuleCard() {
  const stored = useLoad(fetchRule);
  const [chosen, setChosen] = useState<Rule>();
  const action = useAction();

  async function save(rule: Rule) {
    await withStepUp((proof) => client.admin.changeSetting('factors.required', rule, proof));
    toast(`A second factor is now required of ${names[rule].toLowerCase()}.`);
    await stored.reload();
  }

  return (
    <Card
      title="Second factors"
      icon="shield"
      lead="Whoever must have one and has none can do nothing but set one up, even if already signed in."
    >
      <Loaded load={stored} what="the setting">
        {(current) => {
          const rule = chosen ?? current;
          return (
            <>
              <div class="field">
                <Choice label="Required of" options={names} value={rule} onValue={setChosen} />
                <p class="fine-print" aria-live="polite">
                  {meanings[rule]}
                </p>
              </div>
              <div>
                <Button
                  small
                  busy={action.busy}
                  inactive={rule === current}
                  onClick={() => action.run(() => save(rule))}
                >
                  Save requirement
                </Button>
              </div>
            </>
          );
        }}
      </Loaded>
      <ErrorNotice error={action.error} />
    </Card>
  );
}
