/** The ways in which verification can find the audit log tampered with. */
export const faultKinds = ['edited', 'removed', 'inserted', 'reordered', 'cut_off'] as const;

export type FaultKind = (typeof faultKinds)[number];
