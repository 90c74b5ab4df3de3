import { client } from '../../app/client.ts';
import { hasCode, type TrustedBrowser } from '../../client/index.ts';
import { ActionButton } from '../../components/action-button.tsx';
import { Badge } from '../../components/badge.tsx';
import { Card } from '../../components/card.tsx';
import { DateText, TimeText } from '../../components/date-text.tsx';
import { Row, Rows } from '../../components/rows.tsx';
import { toast } from '../../components/toast.tsx';

interface Props {
  browsers: TrustedBrowser[];
  reload(): Promise<void>;
}

export function TrustedBrowsersCard({ browsers, reload }: Props) {
  async function revoke({ id, browser }: TrustedBrowser) {
    await client.security.revokeTrustedBrowser(id).catch((error: unknown) => {
      if (!hasCode(error, 'not_found')) throw error;
    });
    await reload();
    toast(`${browser} is no longer trusted.`);
  }

  return (
    <Card title="Trusted browsers" icon="check" lead="These skip the second step of signing in.">
      {browsers.length === 0 ? (
        <p class="fine-print">None. You can trust a browser for 30 days as you sign in with it.</p>
      ) : (
        <Rows>
          {browsers.map((trusted) => (
            <BrowserRow key={trusted.id} trusted={trusted} onRevoke={() => revoke(trusted)} />
          ))}
        </Rows>
      )}
    </Card>
  );
}

function BrowserRow({ trusted, onRevoke }: { trusted: TrustedBrowser; onRevoke(): Promise<void> }) {
  const { browser, address, current, lastUsedAt, expiresAt } = trusted;
  return (
    <Row
      title={browser}
      badges={current && <Badge tone="good">This browser</Badge>}
      actions={
        <ActionButton label={`Revoke the trust in ${browser} at ${address}`} work={onRevoke}>
          Revoke
        </ActionButton>
      }
    >
      <p>
        From {address}, until <DateText iso={expiresAt} />
      </p>
      <p>
        Last used <TimeText iso={lastUsedAt} />
      </p>
    </Row>
  );
}
