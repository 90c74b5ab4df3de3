import { resolve } from 'node:path';
import { type AddressRange, parseRange } from '../../shared/network/addresses.ts';
import { parseOrigin } from '../../shared/network/origins.ts';
import type { Host } from '../../shared/runtime/host.ts';
import { definitionOf, settingNames } from '../../shared/settings/definitions.ts';
import { OperatorError } from '../operator-error.ts';

/** The variables of a local run, checked. */
export interface LocalEnvironment {
  port: number;
  listenAddress: string;
  origin: string | undefined;
  extraOrigins: string[];
  trustedProxies: AddressRange[];
  dataFolder: string;
  dynamoEndpoint: string | undefined;
  tablePrefix: string;
  tmdbUrl: string | undefined;
  pwnedUrl: string | undefined;
  setupToken: string | undefined;
  overrides: Host['overrides'];
}

export type Variables = Record<string, string | undefined>;

const AN_ORIGIN = 'an origin such as https://auth.example.com, with no path';
const A_URL = 'a URL such as http://127.0.0.1:8000';

export function readEnvironment(variables: Variables): LocalEnvironment {
  function parse<T>(name: string, text: string, read: (text: string) => T | undefined, as: string) {
    const value = read(text);
    if (value === undefined) throw new OperatorError(`${name} must be ${as}, not "${text}".`);
    return value;
  }
  function one<T>(name: string, read: (text: string) => T | undefined, as: string) {
    const text = variables[name]?.trim();
    return text ? parse(name, text, read, as) : undefined;
  }
  function list<T>(name: string, read: (text: string) => T | undefined, as: string) {
    const texts = (variables[name] ?? '').split(/[\s,;]+/).filter(Boolean);
    return texts.map((text) => parse(`Each entry of ${name}`, text, read, as));
  }

  return {
    port: one('PORT', parsePort, 'a number from 0 to 65535') ?? 3000,
    listenAddress: variables.HOST?.trim() || '127.0.0.1',
    origin: one('POSTERN_ORIGIN', parseOrigin, AN_ORIGIN),
    extraOrigins: list('POSTERN_EXTRA_ORIGINS', parseOrigin, AN_ORIGIN),
    trustedProxies: list('POSTERN_TRUSTED_PROXIES', parseRange, 'an address or a CIDR range'),
    dataFolder: resolve(variables.POSTERN_DATA_DIR?.trim() || '.postern'),
    dynamoEndpoint: one('DYNAMODB_ENDPOINT', parseUrl, A_URL),
    tablePrefix:
      one('POSTERN_TABLE_PREFIX', parsePrefix, 'letters, digits, "-", "_" and "."') ?? 'postern',
    tmdbUrl: one('TMDB_API_URL', parseUrl, A_URL),
    pwnedUrl: one('PWNED_API_URL', parseUrl, A_URL),
    setupToken: variables.POSTERN_SETUP_TOKEN?.trim() || undefined,
    overrides: readOverrides(variables),
  };
}

function readOverrides(variables: Variables): Host['overrides'] {
  const overrides: Host['overrides'] = {};
  for (const name of settingNames) {
    const { variable } = definitionOf(name);
    const value = variable && variables[variable];
    if (value !== undefined) overrides[name] = value.trim();
  }
  // Tokens cannot be signed with no key, so an empty one leaves the generated key in use.
  if (!overrides['household.signingKey']) delete overrides['household.signingKey'];
  return overrides;
}

function parsePort(text: string): number | undefined {
  return /^\d{1,5}$/.test(text) && Number(text) <= 65535 ? Number(text) : undefined;
}

function parseUrl(text: string): string | undefined {
  return /^https?:\/\//i.test(text) && URL.canParse(text) ? text.replace(/\/+$/, '') : undefined;
}

function parsePrefix(text: string): string | undefined {
  return /^[\w.-]{1,200}$/.test(text) ? text : undefined;
}
