import type { SettingName } from '../settings/definitions.ts';
import type { DatabaseLocation } from '../storage/connection.ts';

/** Everything that differs between Lambda, a local run and the command line. */
export interface Host {
  /** The public origin, used in links. */
  origin: string;
  /** Further origins whose pages may sign in and call the API. */
  extraOrigins: string[];
  database: DatabaseLocation;
  /** Values that win over the stored settings. An empty one means "not set". */
  overrides: Partial<Record<SettingName, string>>;
  /** Replaces TMDB's API address. */
  tmdbUrl?: string | undefined;
  now(): number;
  writeLog(line: string): void;
  readRootSecret(): Promise<string>;
}

/** A host that receives HTTP requests through an edge: CloudFront, or the local gateway. */
export interface HttpHost extends Host {
  readEdgeSecret(): Promise<string>;
}

/** A host that can add files to the public site. */
export interface JobsHost extends Host {
  publishJson(fileName: string, json: string): Promise<void>;
}

export function isAllowedOrigin(host: Host, origin: string | undefined): boolean {
  return origin !== undefined && (origin === host.origin || host.extraOrigins.includes(origin));
}
