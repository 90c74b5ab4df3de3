import { CSV_HEADER, csvRows, describeDetails } from '../../../shared/audit/csv.ts';
import { catchUpChain } from '../../../shared/audit/extend-chain.ts';
import { searchLog } from '../../../shared/audit/search-log.ts';
import { verifyChain } from '../../../shared/audit/verify-chain.ts';
import { checkInput } from '../../../shared/http/read-input.ts';
import {
  auditFilter,
  MAX_ENTRIES_PER_PAGE,
  type ShownEntry,
} from '../../../shared/routes/audit.ts';
import { OperatorError } from '../../operator-error.ts';
import { textFlag } from '../arguments.ts';
import type { Command, Invocation } from '../command.ts';
import { columns, print, warn } from '../print.ts';

const text = { type: 'string' } as const;
const FILTER_FLAGS = { event: text, user: text, address: text, from: text, until: text };
const DEFAULT_LISTED = 50;

const list: Command = {
  name: 'audit list',
  flags: { ...FILTER_FLAGS, limit: text },
  summary: 'Show the latest entries of the audit log',
  async run(invocation) {
    const { limit = DEFAULT_LISTED } = checkInput(auditFilter, invocation.flags, 'flags');
    const entries: ShownEntry[] = [];
    for await (const page of pages(invocation)) {
      if (entries.push(...page) >= limit) break;
    }
    const header = ['#', 'TIME', 'EVENT', 'USER', 'ACTOR', 'ADDRESS', 'DETAILS'];
    const rows = entries.slice(0, limit).map(toRow);
    print(...(rows.length > 0 ? columns([header, ...rows]) : ['No entries found.']));
  },
};

const exportCsv: Command = {
  name: 'audit export',
  flags: FILTER_FLAGS,
  summary: 'Print the audit log as CSV',
  async run(invocation) {
    let header = CSV_HEADER;
    for await (const page of pages(invocation)) {
      process.stdout.write(header + csvRows(page));
      header = '';
    }
  },
};

const verify: Command = {
  name: 'audit verify',
  flags: { resume: text },
  summary: 'Check that the audit log has not been tampered with',
  async run(invocation) {
    const { newContext } = await invocation.open();
    await catchUpChain(newContext());
    let verdict = await verifyChain(newContext(), { cursor: textFlag(invocation, 'resume') });
    while (verdict.cursor) {
      warn(
        `${verdict.checked} entries so far. To go on from here later: --resume ${verdict.cursor}`,
      );
      verdict = await verifyChain(newContext(), { cursor: verdict.cursor });
    }
    if (verdict.fault)
      throw new OperatorError(`The audit log was tampered with. ${verdict.fault.detail}`);
    print(`The audit log is intact. Entries checked: ${verdict.checked}.`);
  },
};

export const auditCommands = [list, exportCsv, verify];

async function* pages({ flags, open }: Invocation): AsyncGenerator<ShownEntry[]> {
  const filter = { ...checkInput(auditFilter, flags, 'flags'), limit: MAX_ENTRIES_PER_PAGE };
  const { newContext } = await open();
  await catchUpChain(newContext());
  let cursor: number | undefined;
  do {
    const page = await searchLog(newContext(), { ...filter, cursor });
    yield page.entries;
    cursor = page.cursor;
  } while (cursor);
}

function toRow(entry: ShownEntry): string[] {
  const { sequence, at, event, userName, user, actorName, actor, address, details } = entry;
  const cells = [
    sequence,
    at,
    event,
    userName ?? user,
    actorName ?? actor,
    address,
    describeDetails(details),
  ];
  // A tampered entry must not get to send escape codes to the terminal.
  return cells.map((cell) => `${cell ?? '-'}`.replace(/\p{Cc}/gu, '?'));
}
