/** Every way that Postern refuses or fails. Programs match on these codes, so none is ever renamed. */
export const problemTypes = {
  invalid_input: [400, 'Invalid input'],
  malformed_body: [400, 'Malformed body'],
  tmdb_not_configured: [400, 'No TMDB key'],

  not_signed_in: [401, 'Not signed in'],
  invalid_credentials: [401, 'Sign-in failed'],
  invalid_token: [401, 'Invalid token'],
  household_off: [401, 'Household sign-in is off'],
  proof_origin_refused: [401, 'Proof made for another origin'],
  proof_used: [401, 'Proof already used'],
  clock_skew: [401, 'Clock is off'],

  forbidden: [403, 'Not allowed'],
  origin_not_allowed: [403, 'Origin not allowed'],
  edge_required: [403, 'Direct access is off'],
  webhooks_off: [403, 'Webhooks are off'],

  not_found: [404, 'Not found'],
  method_not_allowed: [405, 'Method not allowed'],
  body_too_large: [413, 'Body too large'],
  head_too_large: [431, 'Address or headers too large'],
  rate_limited: [429, 'Too many attempts'],

  internal_error: [500, 'Internal error'],
  answer_too_large: [500, 'Answer too large'],
  tmdb_unavailable: [502, 'TMDB is unavailable'],
  database_unavailable: [503, 'Database unavailable'],
  keys_unavailable: [503, 'Keys unavailable'],
  timed_out: [503, 'Timed out'],
} as const satisfies Record<string, readonly [status: number, title: string]>;

export type ProblemCode = keyof typeof problemTypes;
