import type { Command } from '../command.ts';
import { auditCommands } from './audit.ts';
import { configCommands } from './config.ts';
import { emailTest } from './email.ts';
import { householdSignOut } from './household.ts';
import { init } from './init.ts';
import { invitationCommands } from './invitation.ts';
import { start } from './start.ts';
import { userCommands } from './user.ts';

export const commands: Command[] = [
  start,
  init,
  ...configCommands,
  householdSignOut,
  ...userCommands,
  ...invitationCommands,
  emailTest,
  ...auditCommands,
];
