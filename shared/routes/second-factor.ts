import * as z from 'zod/mini';
import { authenticated, sessionChoices, ticket } from './account-fields.ts';
import { assertion, passkeyOptions, proofFields } from './factor-fields.ts';
import { done } from './fields.ts';
import type { RouteTable } from './route.ts';

/** The second step of signing in, and signing in with a passkey alone. */
export const secondFactorRoutes = {
  verifyFactor: {
    method: 'POST',
    path: '/api/auth/2fa/verify',
    summary: 'Trade a challenge and a second-factor proof for a session',
    access: 'anyone',
    body: z.object({
      challenge: ticket,
      ...proofFields,
      /** Skip this step in this browser for 30 days. */
      trust: z.optional(z.boolean()),
      transport: sessionChoices.transport,
    }),
    output: authenticated,
  },
  sendSignInCode: {
    method: 'POST',
    path: '/api/auth/2fa/email',
    summary: 'Email a code for this challenge',
    access: 'anyone',
    body: z.object({ challenge: ticket }),
    output: done,
  },
  passkeySignInOptions: {
    method: 'POST',
    path: '/api/auth/passkey/options',
    summary: 'Begin a passkey assertion: as the second factor of a challenge, or without one alone',
    access: 'anyone',
    body: z.object({ challenge: z.optional(ticket) }),
    output: passkeyOptions,
  },
  passkeySignIn: {
    method: 'POST',
    path: '/api/auth/passkey/login',
    summary: 'Sign in with a passkey alone. It must have verified its user',
    access: 'anyone',
    body: z.object({ response: assertion, ...sessionChoices }),
    output: authenticated,
  },
} as const satisfies RouteTable;
