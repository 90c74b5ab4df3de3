import { client } from '../../app/client.ts';
import { Card } from '../../components/card.tsx';
import { Page } from '../../components/page.tsx';
import { EntryList } from './entry-list.tsx';

export function HistoryPage() {
  return (
    <Page
      title="History"
      lead="Sign-ins and changes to your account. If one was not you, change your password."
    >
      <Card title="Newest first" icon="clock">
        <EntryList what="your history" fetchPage={client.audit.history} />
      </Card>
    </Page>
  );
}
