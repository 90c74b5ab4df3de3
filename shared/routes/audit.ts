import * as z from 'zod/mini';
import { MAX_EMAIL_LENGTH } from '../accounts/names.ts';
import { securityEventNames } from '../audit/events.ts';
import { faultKinds } from '../audit/faults.ts';
import { parseRange } from '../network/addresses.ts';
import { ticket } from './account-fields.ts';
import { instant, numberInUrl, typedLine, word } from './fields.ts';
import type { RouteTable } from './route.ts';

export const MAX_ENTRIES_PER_PAGE = 1000;
export const MAX_ENTRIES_PER_STEP = 2000;

const upTo = (max: number) => z.optional(numberInUrl(z.int().check(z.minimum(1), z.maximum(max))));

/** With no zone, a time would mean one thing here and another on Lambda. */
const moment = z.optional(
  z.union([z.iso.date(), z.iso.datetime({ offset: true })], {
    error: 'must be a day such as 2027-01-31, or a time such as 2027-01-31T18:00:00Z',
  }),
);

const shownEntry = z.object({
  id: z.string(),
  /** Its place in the chain. Absent in one's own history. */
  sequence: z.optional(z.int()),
  at: instant,
  event: z.string(),
  /** Whom it concerns. An id with no name is a deleted account's, or stands for an unknown name. */
  user: z.optional(z.string()),
  userName: z.optional(z.string()),
  /** Who did it, if they were signed in. */
  actor: z.optional(z.string()),
  actorName: z.optional(z.string()),
  address: z.optional(z.string()),
  details: z.record(z.string(), z.optional(z.union([z.string(), z.number(), z.boolean()]))),
});

export const auditFilter = z.object({
  event: z.optional(word(securityEventNames)),
  /** A username, an email address, a household name or an id: as the user or as the actor. */
  user: z.optional(typedLine(MAX_EMAIL_LENGTH)),
  address: z.optional(
    z.string().check(
      z.maxLength(100),
      z.refine((text) => parseRange(text), { error: 'must be an IP address or a CIDR range' }),
    ),
  ),
  from: moment,
  /** Not included. */
  until: moment,
  cursor: upTo(10 ** 12 - 1),
  limit: upTo(MAX_ENTRIES_PER_PAGE),
});

export type ShownEntry = z.output<typeof shownEntry>;
export type AuditFilter = z.output<typeof auditFilter>;

export const auditRoutes = {
  auditLog: {
    method: 'GET',
    path: '/api/admin/audit',
    summary: 'A page of the audit log, newest first',
    access: 'admin',
    query: auditFilter,
    /** A page can be short or empty and still have a `cursor`, which leads to the next. */
    output: z.object({ entries: z.array(shownEntry), cursor: z.optional(z.int()) }),
  },
  verifyAudit: {
    method: 'GET',
    path: '/api/admin/audit/verify',
    summary: 'Check a stretch of the audit log. Repeat with `cursor` until `complete`',
    access: 'admin',
    query: z.object({ cursor: z.optional(ticket), limit: upTo(MAX_ENTRIES_PER_STEP) }),
    output: z.object({
      valid: z.boolean(),
      complete: z.boolean(),
      checked: z.int(),
      fault: z.optional(
        z.object({ kind: z.enum(faultKinds), sequence: z.int(), detail: z.string() }),
      ),
      cursor: z.optional(z.string()),
    }),
  },
} as const satisfies RouteTable;

export const historyRoutes = {
  history: {
    method: 'GET',
    path: '/api/account/history',
    summary: "What has happened to one's own account, newest first",
    access: 'member',
    query: z.object({ cursor: z.optional(z.string().check(z.regex(/^\d{14}-[0-9a-f]{32}$/))) }),
    output: z.object({ entries: z.array(shownEntry), cursor: z.optional(z.string()) }),
  },
} as const satisfies RouteTable;
