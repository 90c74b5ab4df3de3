import { randomId } from '../crypto/tokens.ts';
import type { Context } from '../runtime/context.ts';
import { errorFields, type LogFields } from '../runtime/log.ts';
import type { AuditEntry } from './entry.ts';
import { type SecurityEvent, securityEvents } from './events.ts';
import { addToHistory } from './history.ts';
import { putInInbox } from './inbox.ts';

/** Halfway marks. What came of them is an event of its own. */
const LOG_ONLY: SecurityEvent[] = ['login_started'];

let eventsSoFar = 0;

/**
 * The one way that a security event is recorded: in the log, and in the audit log. `fields` must
 * hold no secret. It never fails its caller, whose change is made by now and whose answer may hold
 * codes that are shown once.
 */
export async function recordEvent(
  context: Context,
  event: SecurityEvent,
  fields: LogFields & { user?: string | undefined; address?: string } = {},
): Promise<void> {
  const { user, address = context.visitor?.address, ...details } = fields;
  const actor = context.actor?.id;
  context.log(securityEvents[event], event, { address, actor, user, ...details });
  if (LOG_ONLY.includes(event)) return;

  const entry: AuditEntry = { id: nextId(), at: context.now, event, user, actor, address, details };
  const writes = await Promise.allSettled([
    putInInbox(context, entry),
    addToHistory(context, entry),
  ]);
  for (const write of writes) {
    if (write.status === 'fulfilled') continue;
    context.log('error', 'audit_write_failed', { lost: event, ...errorFields(write.reason) });
  }
}

/** Begins with a count, so that the events of one request, which share a time, keep their order. */
function nextId(): string {
  return (eventsSoFar++ % 2 ** 32).toString(16).padStart(8, '0') + randomId().slice(8);
}
