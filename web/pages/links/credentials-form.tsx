import { useState } from 'preact/hooks';
import { isUsername, USERNAME_RULE } from '../../../shared/accounts/names.ts';
import { client } from '../../app/client.ts';
import { SecondStepForm } from '../../app/factors/second-step-form.tsx';
import { navigate } from '../../app/router.ts';
import { checkSession, enter, enterOrEnrol, useUser } from '../../app/session.ts';
import {
  type Credentials,
  hasCode,
  type SecondStepDue,
  type SignedIn,
  type SignInResult,
} from '../../client/index.ts';
import { Button } from '../../components/button.tsx';
import { Checkbox } from '../../components/checkbox.tsx';
import { ErrorNotice } from '../../components/error-notice.tsx';
import { Field } from '../../components/field.tsx';
import { Form } from '../../components/form.tsx';
import { NewPasswordField } from '../../components/new-password-field.tsx';
import { Notice } from '../../components/notice.tsx';
import { toast } from '../../components/toast.tsx';
import { useAction } from '../../hooks/use-action.ts';
import { useFields } from '../../hooks/use-fields.ts';
import { useWait } from '../../hooks/use-wait.ts';

interface Props {
  siteName: string;
  /** Of an account that exists. Without it, the person chooses one. */
  username?: string;
  submitLabel: string;
  /** Shown once the person is inside. */
  success: string;
  send(credentials: Credentials): Promise<SignInResult>;
}

/** Takes a new password, uses the link, asks for any second factor, and goes inside. */
export function CredentialsForm({ siteName, username: fixed, submitLabel, success, send }: Props) {
  const fields = useFields({ username: fixed ?? '', password: '' });
  const [remember, setRemember] = useState(false);
  const [due, setDue] = useState<SecondStepDue>();
  const action = useAction();
  const mustWait = useWait(action.error) > 0;
  const signedIn = useUser();
  const username = fields.values.username.trim().normalize('NFC');

  function goInside() {
    navigate('/', { replace: true });
    toast(success);
  }

  async function advance(result: SignInResult) {
    if (result.status === 'authenticated') return enterOrEnrol(result).then(goInside);
    setDue(result);
    // The new password has ended any session that this browser had of the account.
    if (signedIn) await checkSession();
  }

  function finishSecondStep(result: SignedIn) {
    enter(result);
    goInside();
  }

  async function submit(form: HTMLFormElement) {
    if (fields.refuse(form, { username: fixed ? undefined : usernameFault(username) })) return;
    await action.run(async () => {
      try {
        await advance(await send({ username, password: fields.values.password, remember }));
      } catch (error) {
        if (hasCode(error, 'weak_password')) fields.refuse(form, { password: error.detail });
        else if (hasCode(error, 'username_taken')) fields.refuse(form, { username: error.detail });
        else throw error;
      }
    });
  }

  if (due) return <FactorAfterLink due={due} success={success} onSignedIn={finishSecondStep} />;

  return (
    <Form label={submitLabel} onInput={client.warmUp} onSubmit={submit}>
      {signedIn && signedIn.name !== fixed && (
        <Notice>
          You are signed in as <bdi>{signedIn.name}</bdi>. Carrying on switches this browser to{' '}
          {fixed ? <bdi>{fixed}</bdi> : 'the new account'}.
        </Notice>
      )}
      <Field
        label="Username"
        autocomplete="username"
        autocapitalize="none"
        autocorrect="off"
        spellcheck={false}
        required
        readOnly={fixed !== undefined}
        hint={fixed ? undefined : 'For signing in. It is also shown beside your requests.'}
        {...fields.bind('username')}
      />
      <NewPasswordField
        label={fixed ? 'New password' : 'Password'}
        username={username}
        siteName={siteName}
        {...fields.bind('password')}
      />
      <Checkbox label="Remember me" checked={remember} onChecked={setRemember} />
      <ErrorNotice error={action.error} />
      <Button type="submit" variant="primary" busy={action.busy} inactive={mustWait}>
        {submitLabel}
      </Button>
    </Form>
  );
}

interface FactorProps {
  due: SecondStepDue;
  success: string;
  onSignedIn(result: SignedIn): void;
}

/** The link is used up by now, so starting again means signing in with the new password. */
function FactorAfterLink({ due, success, onSignedIn }: FactorProps) {
  const [setback, setSetback] = useState<string>();
  // An account has a factor besides its recovery codes, and only email codes can be withheld.
  const lostEmailCodes = due.methods.every((method) => method === 'recovery');
  if (setback) {
    return (
      <Notice announce tone="warning" title={setback}>
        {success} Go back and sign in with it.
      </Notice>
    );
  }
  return (
    <>
      <Notice announce tone="good" title={success}>
        Signing in still takes your second factor.
        {lostEmailCodes && ' Email codes do not count after a reset by email.'}
      </Notice>
      <SecondStepForm due={due} offerTrust onSignedIn={onSignedIn} onOver={setSetback} />
    </>
  );
}

function usernameFault(username: string): string | undefined {
  if (!username) return 'Choose a username.';
  return isUsername(username) ? undefined : `A username ${USERNAME_RULE}.`;
}
