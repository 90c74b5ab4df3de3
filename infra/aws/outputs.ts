import type { TableName } from '../../shared/storage/tables.ts';

/** The app stack's outputs. The command line finds an installation through them. */
export const outputNames = {
  url: 'Url',
  nextCommand: 'NextCommand',
  rootSecretArn: 'RootSecretArn',
} as const;

export function tableOutput(table: TableName): string {
  return `${table.charAt(0).toUpperCase()}${table.slice(1)}Table`;
}

/** The app stack's name when no `-c name=…` is given. */
export const DEFAULT_STACK_NAME = 'Postern';
