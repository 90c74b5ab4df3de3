import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import { Button } from '../../components/button.tsx';
import { EmailField, emailFault } from '../../components/email-field.tsx';
import { ErrorNotice } from '../../components/error-notice.tsx';
import { Form } from '../../components/form.tsx';
import { Notice } from '../../components/notice.tsx';
import { useAction } from '../../hooks/use-action.ts';
import { useFields } from '../../hooks/use-fields.ts';
import { useWait } from '../../hooks/use-wait.ts';

interface Props {
  submitLabel: string;
  send(email: string): Promise<unknown>;
  /** Must be true of any address, since the server does not say which it knows. */
  describeSent(email: ComponentChildren): ComponentChildren;
}

/** Asks for a link by email. The form stays, for correcting a mistyped address. */
export function LinkRequestForm({ submitLabel, send, describeSent }: Props) {
  const fields = useFields({ email: '' });
  const [sentTo, setSentTo] = useState<string>();
  const action = useAction();
  const mustWait = useWait(action.error) > 0;

  async function submit(form: HTMLFormElement) {
    const email = fields.values.email.trim();
    setSentTo(undefined);
    if (fields.refuse(form, { email: emailFault(email) })) return;
    await action.run(async () => {
      await send(email);
      setSentTo(email);
    });
  }

  return (
    <Form label={submitLabel} onInput={action.forgetError} onSubmit={submit}>
      <EmailField label="Email address" required {...fields.bind('email')} />
      {sentTo && (
        <Notice announce tone="good" title="Check your email">
          {describeSent(<bdi>{sentTo}</bdi>)}
        </Notice>
      )}
      <ErrorNotice error={action.error} />
      <Button type="submit" variant="primary" busy={action.busy} inactive={mustWait}>
        {submitLabel}
      </Button>
    </Form>
  );
}
