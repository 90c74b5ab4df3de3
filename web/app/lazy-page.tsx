import { useErrorBoundary } from 'preact/hooks';
import { Button } from '../components/button.tsx';
import { Gateway } from '../components/gateway.tsx';
import { Loading } from '../components/loading.tsx';
import { Page } from '../components/page.tsx';
import { useLoad } from '../hooks/use-load.ts';
import type { PageEntry } from './pages.ts';

export function LazyPage({ page }: { page: PageEntry }) {
  const { data: Component, error } = useLoad(page.load);
  const [crash] = useErrorBoundary((cause) => reportError(cause));

  // A browser remembers a failed import, and a new release renames its files: only a reload helps.
  if (error || crash) {
    const Frame = page.outside ? Gateway : Page;
    return (
      <Frame
        title="This page did not load"
        lead="The connection may have dropped, or Postern was updated while this tab was open."
      >
        <div>
          <Button variant="primary" icon="refresh" onClick={() => location.reload()}>
            Reload
          </Button>
        </div>
      </Frame>
    );
  }
  return Component ? <Component /> : <Loading label="Loading the page…" />;
}
