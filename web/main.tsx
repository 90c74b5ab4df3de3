import './styles/tokens.css';
import './styles/base.css';
import { render } from 'preact';
import { App } from './app/app.tsx';
import { findPage } from './app/pages.ts';
import { watchSession } from './app/session.ts';

watchSession();
// The page's code travels while the session is checked. A failure shows once the page is due.
findPage(location.pathname)
  .load()
  .catch(() => undefined);

render(<App />, document.getElementById('app') ?? document.body);
