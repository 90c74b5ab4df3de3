import * as z from 'zod/mini';
import { roles } from '../accounts/roles.ts';
import { MAX_NAME_LENGTH } from '../household/protocol.ts';
import { done, instant, typedLine } from './fields.ts';
import type { RouteTable } from './route.ts';

const user = z.object({ id: z.string(), name: z.string(), role: z.enum(roles) });

export const authRoutes = {
  params: {
    method: 'GET',
    path: '/api/auth/params',
    summary: 'What a client needs to know before it signs in',
    access: 'anyone',
    output: z.object({ iterations: z.int(), serverTime: z.int(), household: z.boolean() }),
  },
  verify: {
    method: 'POST',
    path: '/api/auth/verify',
    summary: 'Trade a proof of the household password for a token',
    access: 'anyone',
    body: z.object({
      origin: z.string().check(z.maxLength(300)),
      timestamp: z.int({ error: 'must be a number of whole seconds' }),
      hash: z.string().check(z.maxLength(256), z.toLowerCase()),
      name: typedLine(MAX_NAME_LENGTH),
    }),
    output: z.object({ valid: z.literal(true), token: z.string(), name: z.string() }),
  },
  session: {
    method: 'GET',
    path: '/api/auth/session',
    summary: 'Who is signed in',
    access: 'guest',
    output: z.object({ user, expiresAt: instant }),
  },
  logout: {
    method: 'POST',
    path: '/api/auth/logout',
    summary: 'End this session',
    access: 'guest',
    output: done,
  },
} as const satisfies RouteTable;
