import { Link } from '../../app/link.tsx';
import { useUser } from '../../app/session.ts';

/** The way out of a page that stands outside the app. */
export function WayBack() {
  return (
    <div class="gateway-foot">
      <Link href="/">{useUser() ? 'Back to Postern' : 'Back to sign-in'}</Link>
    </div>
  );
}
