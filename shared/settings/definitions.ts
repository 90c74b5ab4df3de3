import { type Kind, languages, line, pattern } from './kinds.ts';

export interface SettingDefinition {
  meaning: string;
  kind: Kind<unknown>;
  /** As a person would type it. Without one, the setting can be "not set". */
  default?: string;
  /**
   * Stored encrypted. A `token` is also stored as a digest, so that a function can check it
   * without holding the root secret.
   */
  secret?: 'sealed' | 'token';
  /** The variable that overrides it in a local run. */
  variable?: string;
}

// Tokens are not throttled, because Sonarr and Plex cannot back off. Their length stands in for that.
const urlToken = pattern(/^[\x21-\x7e]{16,200}$/, '16 to 200 ASCII characters with no spaces');

export const settingDefinitions = {
  'household.password': {
    meaning: 'The password that the household shares. Without it, household sign-in is off.',
    kind: line(10, 128),
    secret: 'sealed',
    variable: 'PRESHARED_PASSWORD',
  },
  'household.signingKey': {
    meaning: 'Signs household tokens. Generated; set it only to keep the tokens of a Stellarr.',
    kind: line(16, 512),
    secret: 'sealed',
    variable: 'APP_SECRET_KEY',
  },
  'feeds.token': {
    meaning: 'The token in the list URLs for Sonarr and Radarr. Without it, the lists are public.',
    kind: urlToken,
    secret: 'token',
    variable: 'FEED_TOKEN',
  },
  'webhooks.token': {
    meaning: 'The token in the Plex webhook and library sync URLs. Without it, both are off.',
    kind: urlToken,
    secret: 'token',
    variable: 'PLEX_WEBHOOK_TOKEN',
  },
  'plex.server': {
    meaning: 'The name or identifier of your Plex server. Without it, any server is accepted.',
    kind: line(1, 200),
  },
  'tmdb.key': {
    meaning: "TMDB's API key or read access token. Turns on search, trending and posters.",
    kind: pattern(/^[\w.-]{8,600}$/, 'the API key or read access token as TMDB shows it'),
    secret: 'sealed',
    variable: 'TMDB_API_KEY',
  },
  'tmdb.languages': {
    meaning: 'The languages of the trending lists. The first is also that of search and titles.',
    kind: languages,
    default: 'en',
  },
} as const satisfies Record<string, SettingDefinition>;

type Definitions = typeof settingDefinitions;
type NamesWith<Shape> = {
  [Name in SettingName]: Definitions[Name] extends Shape ? Name : never;
}[SettingName];

export type SettingName = keyof Definitions;
export type SecretName = NamesWith<{ secret: string }>;
export type TokenName = NamesWith<{ secret: 'token' }>;
export type PlainName = Exclude<SettingName, SecretName>;

export type SettingValue<Name extends SettingName> =
  | NonNullable<ReturnType<Definitions[Name]['kind']['parse']>>
  | (Definitions[Name] extends { default: string } ? never : undefined);

export const settingNames = Object.keys(settingDefinitions) as SettingName[];

export function definitionOf(name: SettingName): SettingDefinition {
  return settingDefinitions[name];
}
