import { type ComponentChildren, Fragment } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { Gateway } from '../../components/gateway.tsx';
import { Notice } from '../../components/notice.tsx';
import { WayBack } from '../sign-in/way-back.tsx';

interface Props {
  title: string;
  lead: string;
  children(token: string): ComponentChildren;
}

function readToken(): string {
  return new URLSearchParams(location.hash.slice(1)).get('token')?.trim() ?? '';
}

/** A page that a link with a token opens. Opening it uses nothing up. */
export function LinkPage({ title, lead, children }: Props) {
  const [opened, setOpened] = useState(() => ({ count: 0, token: readToken() }));

  // A second link that is pasted into this tab changes only the fragment, and loads no page.
  useLayoutEffect(() => {
    const reopen = () => setOpened(({ count }) => ({ count: count + 1, token: readToken() }));
    addEventListener('hashchange', reopen);
    return () => removeEventListener('hashchange', reopen);
  }, []);

  return (
    <Gateway title={title} lead={lead}>
      {opened.token ? (
        <Fragment key={opened.count}>{children(opened.token)}</Fragment>
      ) : (
        <Notice tone="warning" title="This link is incomplete">
          The part after the # is missing. Open the link again, or copy all of it into the address
          bar.
        </Notice>
      )}
      <WayBack />
    </Gateway>
  );
}
