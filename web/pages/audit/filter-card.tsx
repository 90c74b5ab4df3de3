import { useState } from 'preact/hooks';
import type { AuditFilter } from '../../client/index.ts';
import { Button } from '../../components/button.tsx';
import { Card } from '../../components/card.tsx';
import { Field } from '../../components/field.tsx';
import { Form } from '../../components/form.tsx';
import { Select } from '../../components/select.tsx';
import { eventLabels } from './event-labels.ts';

const BLANK = { event: '', user: '', address: '', firstDay: '', lastDay: '' };

export function FilterCard({ onFilter }: { onFilter(filter: AuditFilter): void }) {
  const [typed, setTyped] = useState(BLANK);
  const bound = (name: keyof typeof BLANK) => ({
    value: typed[name],
    onValue: (value: string) => setTyped((old) => ({ ...old, [name]: value })),
  });

  function apply() {
    onFilter({
      event: (typed.event || undefined) as AuditFilter['event'],
      user: typed.user.trim() || undefined,
      address: typed.address.trim() || undefined,
      from: midnight(typed.firstDay, 0),
      until: midnight(typed.lastDay, 1),
    });
  }

  return (
    <Card title="Filter" icon="search">
      <Form label="Filter the entries" onSubmit={apply}>
        <Select
          label="Event"
          options={[['', 'Any'], ...Object.entries(eventLabels)]}
          {...bound('event')}
        />
        <Field
          label="User"
          hint="A username, an email address or a household name."
          autocomplete="off"
          {...bound('user')}
        />
        <Field
          label="Address"
          hint="An IP address or a range, such as 192.0.2.0/24."
          autocomplete="off"
          {...bound('address')}
        />
        <Field label="First day" type="date" max="9999-12-30" {...bound('firstDay')} />
        <Field label="Last day" type="date" max="9999-12-30" {...bound('lastDay')} />
        <div>
          <Button type="submit">Apply</Button>
        </div>
      </Form>
    </Card>
  );
}

/** In this browser's time zone, like the times that the page shows. */
function midnight(day: string, daysLater: number): string | undefined {
  const date = new Date(`${day}T00:00`);
  date.setDate(date.getDate() + daysLater);
  return Number.isNaN(date.getTime()) ? undefined : date.toISOString();
}
