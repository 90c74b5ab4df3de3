import type { FactorKind } from '../../client/index.ts';

const names: Record<FactorKind, string> = {
  passkey: 'passkey',
  totp: 'authenticator app',
  email: 'email codes',
};

export function describeFactors(factors: FactorKind[]): string {
  if (factors.length === 0) return 'No second factor';
  const list = factors.map((kind) => names[kind]).join(', ');
  return `${factors.length === 1 ? 'Second factor' : 'Second factors'}: ${list}`;
}
