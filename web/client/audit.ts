import { CSV_HEADER, csvRows } from '../../shared/audit/csv.ts';
import type { Answer, Input } from './endpoints.ts';
import type { Transport } from './transport.ts';

/** An entry of the audit log, or of one's own history. */
export type AuditEntry = Answer<'GET /api/admin/audit'>['entries'][number];

/** Narrows the audit log by event, user, address and time. */
export type AuditFilter = NonNullable<Input<'GET /api/admin/audit'>['query']>;

/** What verifying the audit log found. */
export type AuditVerdict = Answer<'GET /api/admin/audit/verify'>;

const ENTRIES_PER_EXPORT_STEP = 1000;

export function auditCalls({ call }: Transport) {
  const page = (query: AuditFilter = {}) => call('GET /api/admin/audit', { query });

  return {
    /** What has happened to one's own account, newest first. */
    history: (cursor?: string) => call('GET /api/account/history', { query: { cursor } }),

    /** For admins: a page of the log. It can be short or empty and still have a `cursor`. */
    page,

    /** For admins: every entry that matches, as CSV that is safe in a spreadsheet. */
    async exportCsv(filter: AuditFilter = {}): Promise<string> {
      let csv = CSV_HEADER;
      let cursor: number | undefined;
      do {
        const part = await page({ ...filter, cursor, limit: ENTRIES_PER_EXPORT_STEP });
        csv += csvRows(part.entries);
        cursor = part.cursor;
      } while (cursor);
      return csv;
    },

    /** For admins: verifies the whole log in steps, and reports the count after each. */
    async verify(onProgress?: (checked: number) => void): Promise<AuditVerdict> {
      let verdict = await call('GET /api/admin/audit/verify');
      while (verdict.cursor) {
        onProgress?.(verdict.checked);
        verdict = await call('GET /api/admin/audit/verify', { query: { cursor: verdict.cursor } });
      }
      return verdict;
    },
  };
}
