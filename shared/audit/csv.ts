import type { ShownEntry } from '../routes/audit.ts';

/** The byte-order mark makes Excel read UTF-8. */
export const CSV_HEADER = `\ufeff${row(['sequence', 'time', 'event', 'user', 'user_id', 'actor', 'actor_id', 'address', 'details'])}`;

export function csvRows(entries: ShownEntry[]): string {
  return entries
    .map(({ sequence, at, event, userName, user, actorName, actor, address, details }) =>
      row([
        sequence,
        at,
        event,
        userName,
        user,
        actorName,
        actor,
        address,
        describeDetails(details),
      ]),
    )
    .join('');
}

/** `method=password factor=totp` */
export function describeDetails(details: ShownEntry['details']): string {
  return Object.entries(details)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${name}=${value}`)
    .join(' ');
}

function row(values: (string | number | undefined)[]): string {
  return `${values.map((value) => cell(`${value ?? ''}`)).join(',')}\r\n`;
}

/**
 * A spreadsheet runs a cell that begins like a formula, so that gets an apostrophe. So does what
 * follows a semicolon or a tab, where a spreadsheet set to that separator begins a cell.
 */
function cell(text: string): string {
  const inert = text.replace(/(^|[;\t\r\n])(?=[\s"]*[=+\-@＝＋－＠])/g, "$1'");
  return `"${inert.replaceAll('"', '""')}"`;
}
