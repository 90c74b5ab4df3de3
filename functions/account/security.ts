import { needsFactor } from '../../shared/factors/enrolment.ts';
import { recoveryCodesLeft, usableMethods } from '../../shared/factors/factors.ts';
import { findTrust, liveTrust, revokeTrust } from '../../shared/factors/trusted-browsers.ts';
import type { Handler } from '../../shared/http/handler.ts';
import type { securityRoutes } from '../../shared/routes/security.ts';
import { describeBrowser } from '../../shared/sessions/describe-browser.ts';
import { toIso } from '../../shared/time/units.ts';

type Routes = typeof securityRoutes;

export const security: Handler<Routes['security']> = async ({ caller: { account } }, context) => {
  const { totp, passkeys, emailCodes, mailboxSetPassword } = account.factors;
  const current = await findTrust(context, account);
  const whileOn = mailboxSetPassword ? 'paused' : 'on';

  return {
    required: needsFactor(await context.settings(), account),
    methods: usableMethods(account),
    totp: totp && { enrolledAt: toIso(totp.enrolledAt) },
    passkeys: passkeys.map(({ id, name, transports, createdAt, lastUsedAt }) => ({
      id,
      name,
      transports,
      createdAt: toIso(createdAt),
      lastUsedAt: lastUsedAt ? toIso(lastUsedAt) : undefined,
    })),
    emailCodes: emailCodes ? whileOn : 'off',
    email: account.email,
    recoveryCodesLeft: recoveryCodesLeft(account),
    trustedBrowsers: liveTrust(account, context.now).map((record) => ({
      id: record.id,
      current: record.id === current?.id,
      browser: describeBrowser(record.userAgent),
      address: record.address,
      createdAt: toIso(record.createdAt),
      lastUsedAt: toIso(record.lastUsedAt),
      expiresAt: toIso(record.expiresAt),
    })),
  };
};

export const revokeTrustedBrowser: Handler<Routes['revokeTrustedBrowser']> = async (
  { caller, params },
  context,
) => {
  await revokeTrust(context, caller.account, params.id);
  return { success: true };
};
