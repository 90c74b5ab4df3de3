import { useEffect, useState } from 'preact/hooks';
import { client } from '../../app/client.ts';
import { finishEnrolment } from '../../app/session.ts';
import type { Enrolled } from '../../client/index.ts';
import { Card } from '../../components/card.tsx';
import { Loaded } from '../../components/loaded.tsx';
import { Page } from '../../components/page.tsx';
import { Rows } from '../../components/rows.tsx';
import { useLoad } from '../../hooks/use-load.ts';
import { useReturnToTab } from '../../hooks/use-return-to-tab.ts';
import { countFactors } from './factor-changes.ts';
import { FactorRows } from './factor-rows.tsx';
import { RecoveryCodes } from './recovery-codes.tsx';

const fetchChoices = () => Promise.all([client.security.overview(), client.params()]);

/** Takes the place of every page for someone who must have a second factor and has none. */
export function EnrolmentPage() {
  const choices = useLoad(fetchChoices);
  const [codes, setCodes] = useState<string[]>();
  // Not a toast, which on a phone would cover the button that leads on.
  const [report, setReport] = useState('');
  const [security, params] = choices.data ?? [];
  // Another tab may have enrolled, or an admin may have lifted the rule.
  useReturnToTab(choices.reload);

  const isFree = security && (!security.required || countFactors(security) > 0);
  useEffect(() => {
    if (isFree && !codes) finishEnrolment();
  }, [isFree, codes]);

  async function onChange(news: string, enrolled?: Enrolled) {
    setCodes(enrolled?.recoveryCodes);
    setReport(news);
    await choices.reload();
  }

  return (
    <div class="enrolment">
      {codes && params ? (
        <Page title="Save your recovery codes" lead={`${report} This is the last step.`}>
          <Card title="Recovery codes" icon="key">
            <RecoveryCodes
              codes={codes}
              siteName={params.siteName}
              doneLabel="Continue"
              onDone={finishEnrolment}
            />
          </Card>
        </Page>
      ) : (
        <Page
          title="Set up a second factor"
          lead="This site requires one for your account, so that a stolen password is not enough."
        >
          <Loaded load={choices} what="the choices">
            {([loaded, site]) => (
              <Card title="Choose one" icon="shield" lead="You can add others later, in Settings.">
                <Rows>
                  <FactorRows
                    security={loaded}
                    params={site}
                    onChange={onChange}
                    onRename={choices.reload}
                  />
                </Rows>
              </Card>
            )}
          </Loaded>
        </Page>
      )}
    </div>
  );
}
