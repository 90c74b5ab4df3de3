import { Link } from '../app/link.tsx';
import { Page } from '../components/page.tsx';

export function NotFoundPage() {
  return (
    <Page
      title="Page not found"
      lead="There is no gate in this part of the wall. Check the address."
    >
      <p>
        <Link class="button button-primary" href="/">
          Go to requests
        </Link>
      </p>
    </Page>
  );
}
