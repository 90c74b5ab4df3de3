import './gateway.css';
import type { ComponentChildren } from 'preact';
import { Mark } from './mark.tsx';
import { PageHeading } from './page.tsx';

interface Props {
  title: string;
  lead: string;
  children: ComponentChildren;
}

/** A whole page for someone who is still outside: an arch in a wall, with a form in it. */
export function Gateway({ title, lead, children }: Props) {
  return (
    <main class="gateway">
      <div class="gateway-arch stack">
        <div class="gateway-head">
          <Mark />
          <p class="gateway-name">Postern</p>
          <PageHeading title={title} />
          <p class="muted">{lead}</p>
        </div>
        {children}
      </div>
    </main>
  );
}
