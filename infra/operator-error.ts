/** A mistake that whoever runs Postern can put right. It is printed without a stack trace. */
export class OperatorError extends Error {
  override readonly name = 'OperatorError';
}

export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error ? String(error.code) : undefined;
}
