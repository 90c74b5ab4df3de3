// Loaded on first use. Naming what is used keeps the rest of the library out of the bundle.
export {
  startAuthentication,
  startRegistration,
  WebAuthnAbortService,
} from '@simplewebauthn/browser';
