import {
  findPasswordFault,
  normalizePassword,
  type PasswordFault,
  passwordFaults,
} from '../../../shared/passwords/policy.ts';
import { isPwned } from '../../../shared/passwords/pwned.ts';
import type { Call } from '../endpoints.ts';
import { PosternError } from '../postern-error.ts';
import { acceptStretching } from './accept-stretching.ts';
import { runJob } from './run-job.ts';

/** What is sent in place of a new password. */
export interface PreparedPassword {
  ticket: string;
  record: string;
}

/** The server never sees the password, so the policy can only be enforced here. */
export async function choosePassword(
  call: Call,
  username: string,
  typed: string,
): Promise<PreparedPassword> {
  const fault = await checkPassword(call, username, typed);
  if (!fault) return preparePassword(call, typed);
  const detail = passwordFaults[fault];
  throw new PosternError({ code: 'weak_password', detail, problem: { fault } });
}

async function checkPassword(
  call: Call,
  username: string,
  typed: string,
): Promise<PasswordFault | undefined> {
  const { siteName, pwnedOrigin } = await call('GET /api/auth/params');
  const fault = await findPasswordFault(typed, { username, siteName });
  if (fault || !pwnedOrigin) return fault;
  const hash = await runJob('sha1', normalizePassword(typed));
  return (await isPwned(hash, pwnedOrigin)) ? 'breached' : undefined;
}

/** OPAQUE's registration, with no policy: a password that is in use may predate a rule. */
export async function preparePassword(call: Call, typed: string): Promise<PreparedPassword> {
  const password = normalizePassword(typed);
  const started = await runJob('startRegistration', { password });
  const { response, ticket, stretching } = await call('POST /api/auth/password/prepare', {
    body: { request: started.registrationRequest },
  });
  const record = await runJob('finishRegistration', {
    password,
    clientRegistrationState: started.clientRegistrationState,
    registrationResponse: response,
    keyStretching: acceptStretching(stretching),
  });
  return { ticket, record };
}
