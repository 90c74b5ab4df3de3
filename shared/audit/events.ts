/** Every security event, with its log level. Alarms match on these names, so none is renamed. */
export const securityEvents = {
  login_success: 'info',
  login_failed: 'info',
  logout: 'info',
  address_limited: 'warn',
  household_signed_out: 'info',
  setting_changed: 'info',
} as const;

export type SecurityEvent = keyof typeof securityEvents;
