export { type Client, type ClientOptions, createClient } from './create-client.ts';
export type { Answer, Call, Endpoint, Input } from './endpoints.ts';
export type { HouseholdCredentials } from './household/sign-in.ts';
export type { Listing, MediaRequest, NewRequest } from './media.ts';
export { type ErrorCode, hasCode, PosternError } from './postern-error.ts';
export type { Session, User } from './sessions.ts';
export type { TokenStorage } from './token-store.ts';
