import { listInvitations } from '../../../shared/accounts/invitation-store.ts';
import { invite, revokeInvitation } from '../../../shared/accounts/invite.ts';
import { OPERATOR } from '../../../shared/accounts/issuer.ts';
import { MAX_INVITATION_DAYS } from '../../../shared/routes/admin.ts';
import { wholeNumber } from '../../../shared/settings/kinds.ts';
import { toIso } from '../../../shared/time/units.ts';
import { OperatorError } from '../../operator-error.ts';
import { parseEmail, parseRole, textFlag } from '../arguments.ts';
import type { Command } from '../command.ts';
import { columns, print, warn } from '../print.ts';

const create: Command = {
  name: 'user invite',
  args: ['[email]'],
  flags: { role: { type: 'string' }, days: { type: 'string' } },
  summary: 'Invite someone by email, or print a link to pass on',
  async run(invocation) {
    const [typedEmail] = invocation.args;
    const terms = {
      role: parseRole(textFlag(invocation, 'role') ?? 'member'),
      email: typedEmail && parseEmail(typedEmail),
      days: parseDays(textFlag(invocation, 'days')),
    };
    const context = (await invocation.open()).newContext();
    const { invitation, delivery, link, emailFailure } = await invite(context, OPERATOR, terms);

    if (emailFailure) warn(`The email was not sent (${emailFailure}). Pass this link on instead.`);
    warn(`The invitation works once, until ${toIso(invitation.expiresAt)}.`);
    if (link) print(link);
    if (delivery === 'email') print(`Sent to ${invitation.email}.`);
  },
};

const list: Command = {
  name: 'invitation list',
  summary: 'List the open invitations',
  async run({ open }) {
    const rows = (await listInvitations((await open()).newContext())).map(
      ({ id, role, email, expiresAt }) => [id, role, email ?? '-', toIso(expiresAt)],
    );
    if (rows.length === 0) print('No invitation is open.');
    else print(...columns([['ID', 'ROLE', 'EMAIL', 'EXPIRES'], ...rows]));
  },
};

const revoke: Command = {
  name: 'invitation revoke',
  args: ['<id>'],
  summary: 'Revoke an invitation',
  async run({ open, args: [id = ''] }) {
    await revokeInvitation((await open()).newContext(), OPERATOR, id.trim().toLowerCase());
    print('Revoked.');
  },
};

export const invitationCommands = [create, list, revoke];

function parseDays(typed: string | undefined): number | undefined {
  if (typed === undefined) return undefined;
  const { parse, expects } = wholeNumber(1, MAX_INVITATION_DAYS);
  const days = parse(typed.trim());
  if (days === undefined) throw new OperatorError(`--days must be ${expects}.`);
  return days;
}
