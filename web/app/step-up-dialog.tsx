import { useEffect } from 'preact/hooks';
import { hasCode, type TypedCode, type User } from '../client/index.ts';
import { Dialog } from '../components/dialog.tsx';
import { useStore } from '../hooks/store.ts';
import { client } from './client.ts';
import { FactorPrompt } from './factors/factor-prompt.tsx';
import { offerToEndSessions } from './factors/sessions-offer-store.ts';
import { SignInAgain } from './sign-in-again.tsx';
import { type ProofQuestion, stepUpStore } from './step-up.ts';

export function StepUpDialog({ user }: { user: User }) {
  const question = useStore(stepUpStore);
  // An action must not outlive its page, or be carried out by whoever signs in next.
  useEffect(() => () => stepUpStore.get()?.cancel(), []);
  if (!question) return null;

  return question.kind === 'sign-in' ? (
    <Dialog key="sign-in" title="Confirm that it is you" onClose={question.cancel}>
      <SignInAgain user={user} onDone={question.pass} onCancel={question.cancel} />
    </Dialog>
  ) : (
    <Dialog key="proof" title="Approve this change" onClose={question.cancel}>
      <ProofPrompt question={question} />
    </Dialog>
  );
}

function ProofPrompt({ question }: { question: ProofQuestion }) {
  function unlessTooLate(error: unknown) {
    if (!hasCode(error, 'recent_sign_in_required')) throw error;
    question.fail(error);
  }

  async function answerWith(typed: TypedCode) {
    const accepted = await question.answer(typed);
    if (accepted && typed.method === 'recovery') offerToEndSessions('recovery-code');
  }

  return (
    <>
      <p class="muted">
        This change needs a second factor of its own.
        {question.methods.includes('totp') && ' If you just used a code, wait for the next one.'}
      </p>
      <FactorPrompt
        methods={question.methods}
        onCode={answerWith}
        onPasskey={() => client.security.passkeyProof().then(question.answer, unlessTooLate)}
        onSendCode={() => client.security.sendProofCode().catch(unlessTooLate)}
      />
    </>
  );
}
