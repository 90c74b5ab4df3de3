import type { Command } from '../command.ts';
import { configCommands } from './config.ts';
import { householdSignOut } from './household.ts';
import { init } from './init.ts';
import { start } from './start.ts';

export const commands: Command[] = [start, init, ...configCommands, householdSignOut];
