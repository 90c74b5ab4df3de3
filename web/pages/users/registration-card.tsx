import { client } from '../../app/client.ts';
import { withStepUp } from '../../app/step-up.ts';
import { Card } from '../../components/card.tsx';
import { ErrorNotice } from '../../components/error-notice.tsx';
import { Loaded } from '../../components/loaded.tsx';
import { Notice } from '../../components/notice.tsx';
import { Switch } from '../../components/switch.tsx';
import { toast } from '../../components/toast.tsx';
import { useAction } from '../../hooks/use-action.ts';
import { useLoad } from '../../hooks/use-load.ts';

async function fetchIsOpen(): Promise<boolean> {
  const { settings } = await client.admin.settings();
  return settings.some(({ name, value }) => name === 'registration.open' && value === 'on');
}

export function RegistrationCard({ canSend }: { canSend: boolean }) {
  const isOpen = useLoad(fetchIsOpen);
  const action = useAction();

  async function change(open: boolean) {
    await withStepUp(() => client.admin.changeSetting('registration.open', open ? 'on' : 'off'));
    await isOpen.reload();
    toast(open ? 'Registration is open.' : 'Registration is closed.');
  }

  return (
    <Card
      title="Registration"
      icon="plus"
      lead="While it is open, anyone who confirms an email address becomes a member, uninvited."
    >
      <Loaded load={isOpen} what="the setting">
        {(on) => (
          <Switch
            label="Open registration"
            on={on}
            inactive={action.busy}
            onToggle={(open) => action.run(() => change(open))}
          />
        )}
      </Loaded>
      {!canSend && <Notice tone="warning">Nobody can register until this site sends email.</Notice>}
      <ErrorNotice error={action.error} />
    </Card>
  );
}
