export * from './account-steps.ts';
export { audit } from './audit.ts';
export { DESKTOP, holdRequests, openPage, PHONE, sharedBrowser } from './browser.ts';
export { launchBrowser } from './launch.ts';
export { eventually } from './matchers.ts';
export * from './steps.ts';
export { expectNoTraceOf } from './traffic.ts';
