export {
  findPasswordFault,
  type PasswordFault,
  passwordFaults,
} from '../../shared/passwords/policy.ts';
export type { ListedSession, PasswordChange, Profile } from './account.ts';
export type { Invitation, ListedUser, Setting } from './admin.ts';
export { type Client, type ClientOptions, createClient, type Params } from './create-client.ts';
export type { Answer, Call, Endpoint, Input } from './endpoints.ts';
export type { HouseholdCredentials } from './household/sign-in.ts';
export type { Listing, MediaRequest, NewRequest } from './media.ts';
export { type ErrorCode, hasCode, PosternError } from './postern-error.ts';
export type { Session, User } from './sessions.ts';
export type { Credentials, LinkToken, SessionTransport } from './sign-in.ts';
export type { TokenStorage } from './token-store.ts';
export type { SignInResult } from './transport.ts';
