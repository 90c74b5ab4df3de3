import type { AccountRole } from '../../../shared/accounts/roles.ts';
import { Choice } from '../../components/choice.tsx';
import { roleNames, rolePowers } from '../../components/role-badge.tsx';

export function RoleChoice(props: { value: AccountRole; onValue(role: AccountRole): void }) {
  return (
    <div class="field">
      <Choice label="Role" options={roleNames} {...props} />
      <p class="fine-print">{rolePowers[props.value]}</p>
    </div>
  );
}
