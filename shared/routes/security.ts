import * as z from 'zod/mini';
import { factorMethods, MAX_PASSKEY_NAME_LENGTH } from '../factors/methods.ts';
import { accountId } from './account-fields.ts';
import { attestation, code, factorProof, passkeyOptions } from './factor-fields.ts';
import { done, instant, typedLine } from './fields.ts';
import type { RouteTable } from './route.ts';

const byId = z.object({ id: accountId });
const name = typedLine(MAX_PASSKEY_NAME_LENGTH);

/** The codes come with an account's first factor, and are shown only then. */
const enrolled = z.object({ recoveryCodes: z.optional(z.array(z.string())) });

/** One's own second factors. An id here is looked up in the caller's own account and nowhere else. */
export const securityRoutes = {
  security: {
    method: 'GET',
    path: '/api/account/security',
    summary: "One's second factors and trusted browsers",
    access: 'member',
    forEnrolment: true,
    output: z.object({
      /** This account must keep a second factor. */
      required: z.boolean(),
      /** What it can prove itself with right now. */
      methods: z.array(z.enum(factorMethods)),
      totp: z.optional(z.object({ enrolledAt: instant })),
      passkeys: z.array(
        z.object({
          id: z.string(),
          name: z.string(),
          transports: z.array(z.string()),
          createdAt: instant,
          lastUsedAt: z.optional(instant),
        }),
      ),
      /** `paused`: the password was last reset through this mailbox, so its codes do not count. */
      emailCodes: z.enum(['off', 'on', 'paused']),
      /** The verified address that codes go to, or would. */
      email: z.optional(z.string()),
      recoveryCodesLeft: z.int(),
      trustedBrowsers: z.array(
        z.object({
          id: z.string(),
          current: z.boolean(),
          browser: z.string(),
          address: z.string(),
          createdAt: instant,
          lastUsedAt: instant,
          expiresAt: instant,
        }),
      ),
    }),
  },
  startTotp: {
    method: 'POST',
    path: '/api/account/totp',
    summary: 'Begin setting up an authenticator app. Nothing changes until it is confirmed',
    access: 'member',
    stepUp: 'proof',
    forEnrolment: true,
    body: factorProof,
    output: z.object({ secret: z.string(), uri: z.string() }),
  },
  confirmTotp: {
    method: 'POST',
    path: '/api/account/totp/confirm',
    summary: 'Confirm the authenticator app with a code, from the session that began it',
    access: 'member',
    forEnrolment: true,
    body: z.object({ code }),
    output: enrolled,
  },
  disableTotp: {
    method: 'POST',
    path: '/api/account/totp/disable',
    summary: 'Remove the authenticator app',
    access: 'member',
    stepUp: 'proof',
    body: factorProof,
    output: done,
  },
  startPasskey: {
    method: 'POST',
    path: '/api/account/passkeys/options',
    summary: 'Begin adding a passkey',
    access: 'member',
    stepUp: 'proof',
    forEnrolment: true,
    body: factorProof,
    output: passkeyOptions,
  },
  addPasskey: {
    method: 'POST',
    path: '/api/account/passkeys',
    summary: 'Finish adding a passkey, from the session that began it',
    access: 'member',
    forEnrolment: true,
    body: z.object({ name, response: attestation }),
    output: enrolled,
  },
  renamePasskey: {
    method: 'PATCH',
    path: '/api/account/passkeys/{id}',
    summary: 'Rename a passkey',
    access: 'member',
    params: byId,
    body: z.object({ name }),
    output: done,
  },
  removePasskey: {
    method: 'POST',
    path: '/api/account/passkeys/{id}/remove',
    summary: 'Revoke a passkey',
    access: 'member',
    stepUp: 'proof',
    params: byId,
    body: factorProof,
    output: done,
  },
  enableEmailCodes: {
    method: 'POST',
    path: '/api/account/email-codes',
    summary: 'Accept codes sent to the verified address as a second factor',
    access: 'member',
    stepUp: 'proof',
    forEnrolment: true,
    body: factorProof,
    output: enrolled,
  },
  disableEmailCodes: {
    method: 'POST',
    path: '/api/account/email-codes/disable',
    summary: 'Stop accepting email codes',
    access: 'member',
    stepUp: 'proof',
    body: factorProof,
    output: done,
  },
  renewRecoveryCodes: {
    method: 'POST',
    path: '/api/account/recovery-codes',
    summary: 'Replace the recovery codes with ten new ones',
    access: 'member',
    stepUp: 'proof',
    body: factorProof,
    output: z.object({ recoveryCodes: z.array(z.string()) }),
  },
  revokeTrustedBrowser: {
    method: 'DELETE',
    path: '/api/account/trusted-browsers/{id}',
    summary: 'Stop trusting a browser',
    access: 'member',
    params: byId,
    output: done,
  },
  stepUpPasskeyOptions: {
    method: 'POST',
    path: '/api/account/step-up/passkey',
    summary: 'Begin a passkey assertion to send as the proof of a request',
    access: 'member',
    stepUp: 'recent',
    output: passkeyOptions,
  },
  sendStepUpCode: {
    method: 'POST',
    path: '/api/account/step-up/email',
    summary: 'Email a code to send as the proof of a request',
    access: 'member',
    stepUp: 'recent',
    output: done,
  },
} as const satisfies RouteTable;
