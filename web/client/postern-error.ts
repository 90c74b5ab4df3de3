import type { ProblemCode } from '../../shared/errors/codes.ts';

/**
 * One of the server's codes, or one of the client's:
 *
 * - `unreachable`: no answer came.
 * - `unexpected_answer`: something in between, such as a proxy or a firewall, answered.
 * - `stretching_refused`: the server asked for too little or too much of Argon2id.
 * - `computation_failed`: OPAQUE or the CAPTCHA could not be run on this device.
 * - `passkey_cancelled`: the browser's prompt was closed, timed out or found no passkey.
 * - `passkey_failed`: the browser or the authenticator could not do what was asked.
 */
export type ErrorCode =
  | ProblemCode
  | 'unreachable'
  | 'unexpected_answer'
  | 'stretching_refused'
  | 'computation_failed'
  | 'passkey_cancelled'
  | 'passkey_failed';

interface Fields {
  code: ErrorCode;
  detail: string;
  status?: number;
  retryAfter?: number | undefined;
  attemptsLeft?: number | undefined;
  problem?: Record<string, unknown>;
}

/** A refusal or a failure. Match on `code`; show `detail` to the person. */
export class PosternError extends Error {
  override readonly name = 'PosternError';
  /** Stable across releases. */
  readonly code: ErrorCode;
  /** What went wrong and what to do about it, in English. */
  readonly detail: string;
  /** The HTTP status, or 0 when no answer came. */
  readonly status: number;
  /** The seconds to wait before trying again. */
  readonly retryAfter: number | undefined;
  /** How many more failures this address may have before it must wait. */
  readonly attemptsLeft: number | undefined;
  /** The whole problem JSON, for fields that only some codes have, such as `lockedUntil`. */
  readonly problem: Record<string, unknown>;

  constructor(fields: Fields, options?: ErrorOptions) {
    super(fields.detail, options);
    this.code = fields.code;
    this.detail = fields.detail;
    this.status = fields.status ?? 0;
    this.retryAfter = fields.retryAfter;
    this.attemptsLeft = fields.attemptsLeft;
    this.problem = fields.problem ?? {};
  }
}

/** Whether something that was caught is a `PosternError` with this code. */
export function hasCode<Code extends ErrorCode>(
  error: unknown,
  code: Code,
): error is PosternError & { code: Code } {
  return error instanceof PosternError && error.code === code;
}
