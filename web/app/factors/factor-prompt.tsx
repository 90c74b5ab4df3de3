import './factor-prompt.css';
import type { ComponentChildren } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { type FactorMethod, findPasskeyObstacle, type TypedCode } from '../../client/index.ts';
import { Button } from '../../components/button.tsx';
import { Command } from '../../components/command.tsx';
import { ErrorNotice } from '../../components/error-notice.tsx';
import { Notice } from '../../components/notice.tsx';
import { useAction } from '../../hooks/use-action.ts';
import { useLoad } from '../../hooks/use-load.ts';
import { client } from '../client.ts';
import { CodeForm } from './code-form.tsx';

const offers: Record<FactorMethod, string> = {
  passkey: 'Use a passkey',
  totp: 'Use your authenticator app',
  email: 'Use an email code',
  recovery: 'Use a recovery code',
};

interface Props {
  methods: FactorMethod[];
  onCode(code: TypedCode): Promise<unknown>;
  onPasskey(): Promise<unknown>;
  onSendCode(): Promise<unknown>;
  /** Shown above the button, whichever method is chosen. */
  children?: ComponentChildren;
}

/** Asks for one of an account's second factors, for a sign-in and for a step-up alike. */
export function FactorPrompt({ methods, onCode, onPasskey, onSendCode, children }: Props) {
  const [chosen, setChosen] = useState<FactorMethod>();
  const panel = useRef<HTMLDivElement>(null);
  const params = useLoad(client.params).data;
  const obstacle = params && methods.includes('passkey') ? findPasskeyObstacle(params) : undefined;
  const usable = methods.filter((one) => one !== 'passkey' || !obstacle);
  const method = chosen && usable.includes(chosen) ? chosen : usable[0];
  const others = usable.filter((other) => other !== method);

  useEffect(() => {
    if (method) panel.current?.querySelector<HTMLElement>('[name=code], button')?.focus();
  }, [method]);

  return (
    <div ref={panel} class="stack">
      {obstacle && <Notice title="Your passkey cannot be used here">{obstacle.detail}</Notice>}
      {method === 'passkey' && <PasskeyButton onPasskey={onPasskey}>{children}</PasskeyButton>}
      {method && method !== 'passkey' && (
        <CodeForm key={method} method={method} onCode={onCode} onSendCode={onSendCode}>
          {children}
        </CodeForm>
      )}
      {!method && (
        <Notice announce tone="warning" title="No second factor can be used">
          Ask an admin to clear your second factors. The owner can also do it with{' '}
          <Command words="user clear-factors" />.
        </Notice>
      )}
      {others.length > 0 && (
        <div class="other-factors">
          {others.map((other) => (
            <Button key={other} small onClick={() => setChosen(other)}>
              {offers[other]}
            </Button>
          ))}
        </div>
      )}
      {method === 'recovery' && (
        <p class="fine-print">Lost those too? An admin can clear your second factors.</p>
      )}
    </div>
  );
}

function PasskeyButton({ onPasskey, children }: Pick<Props, 'onPasskey' | 'children'>) {
  const action = useAction();
  return (
    <>
      {children}
      <ErrorNotice error={action.error} />
      <Button variant="primary" icon="key" busy={action.busy} onClick={() => action.run(onPasskey)}>
        {offers.passkey}
      </Button>
    </>
  );
}
