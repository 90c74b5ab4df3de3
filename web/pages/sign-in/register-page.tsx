import { client } from '../../app/client.ts';
import { Gateway } from '../../components/gateway.tsx';
import { Loaded } from '../../components/loaded.tsx';
import { Notice } from '../../components/notice.tsx';
import { useLoad } from '../../hooks/use-load.ts';
import { LinkRequestForm } from './link-request-form.tsx';
import { WayBack } from './way-back.tsx';

export function RegisterPage() {
  const params = useLoad(client.params);
  return (
    <Gateway title="Create account" lead="A link lets you choose a username and a password.">
      <Loaded load={params} what="the form">
        {({ registration }) =>
          registration ? (
            <LinkRequestForm
              submitLabel="Send me a link"
              send={client.register}
              describeSent={(email) => <>A message to {email} says how to carry on.</>}
            />
          ) : (
            <Notice title="Registration is closed">
              Accounts here are by invitation. Ask an admin or a moderator for one.
            </Notice>
          )
        }
      </Loaded>
      <WayBack />
    </Gateway>
  );
}
