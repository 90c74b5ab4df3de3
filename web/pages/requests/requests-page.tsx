import './requests-page.css';
import { client } from '../../app/client.ts';
import { Card } from '../../components/card.tsx';
import { Loaded } from '../../components/loaded.tsx';
import { Page } from '../../components/page.tsx';
import { useLoad } from '../../hooks/use-load.ts';
import { Catalog } from './catalog/catalog.tsx';
import { RequestForm } from './form/request-form.tsx';
import { RequestList } from './list/request-list.tsx';
import { useRequests } from './use-requests.ts';

export function RequestsPage() {
  const catalog = useLoad(client.media.catalog);
  const requests = useRequests();

  return (
    <Page title="Requests" lead="Ask for a film or a show, and see when it arrives.">
      <Loaded load={catalog} what="this page">
        {({ available, languages }) => (
          <div class={available ? 'requests' : 'requests requests-with-form'}>
            {available ? (
              <Catalog languages={languages} requests={requests} />
            ) : (
              <Card title="Request a title">
                <RequestForm onRequest={requests.add} />
                <p class="fine-print">
                  Search and posters appear here once the owner sets a TMDB key.
                </p>
              </Card>
            )}
            <RequestList requests={requests} />
          </div>
        )}
      </Loaded>
    </Page>
  );
}
