import { client } from '../../app/client.ts';
import { Command } from '../../components/command.tsx';
import { Gateway } from '../../components/gateway.tsx';
import { Loaded } from '../../components/loaded.tsx';
import { Notice } from '../../components/notice.tsx';
import { useLoad } from '../../hooks/use-load.ts';
import { LinkRequestForm } from './link-request-form.tsx';
import { WayBack } from './way-back.tsx';

export function ForgotPage() {
  const params = useLoad(client.params);
  return (
    <Gateway title="Forgot password" lead="A reset link lets you choose a new one.">
      <Loaded load={params} what="the form">
        {({ email }) => (email ? <ByEmail /> : <ByStaff />)}
      </Loaded>
      <WayBack />
    </Gateway>
  );
}

function ByEmail() {
  return (
    <>
      <LinkRequestForm
        submitLabel="Send reset link"
        send={client.requestReset}
        describeSent={(email) => (
          <>If an account has the address {email}, a link is on its way. It works for an hour.</>
        )}
      />
      <p class="fine-print">No address on your account? Ask an admin or a moderator for a link.</p>
    </>
  );
}

function ByStaff() {
  return (
    <Notice title="Ask an admin or a moderator for a link">
      This site sends no email. The owner can also make one with <Command words="user reset" />.
    </Notice>
  );
}
