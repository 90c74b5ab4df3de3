import './page.css';
import type { ComponentChildren } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';

let isFirstPage = true;

/** Names the tab, and does for a screen reader what loading a new document would have done. */
export function PageHeading({ title }: { title: string }) {
  const heading = useRef<HTMLHeadingElement>(null);

  useLayoutEffect(() => {
    document.title = `${title} · Postern`;
    if (!isFirstPage) heading.current?.focus({ preventScroll: true });
    isFirstPage = false;
  }, [title]);

  return (
    <h1 ref={heading} tabIndex={-1}>
      {title}
    </h1>
  );
}

interface Props {
  title: string;
  lead?: string;
  children: ComponentChildren;
}

export function Page({ title, lead, children }: Props) {
  return (
    <div class="page">
      <div class="page-head">
        <PageHeading title={title} />
        {lead && <p class="muted">{lead}</p>}
      </div>
      {children}
    </div>
  );
}
