import type { Context } from '../runtime/context.ts';
import type { LogFields } from '../runtime/log.ts';
import { type SecurityEvent, securityEvents } from './events.ts';

/** The one way that a security event is recorded. `details` must hold no secret. */
export async function recordEvent(
  context: Context,
  event: SecurityEvent,
  details: LogFields = {},
): Promise<void> {
  context.log(securityEvents[event], event, {
    address: context.visitor?.address,
    actor: context.actor?.id,
    ...details,
  });
}
