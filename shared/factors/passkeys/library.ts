// Loaded on first use. Naming what is used keeps the rest of the library out of the bundle.
export {
  generateAuthenticationOptions,
  generateRegistrationOptions,
  verifyAuthenticationResponse,
  verifyRegistrationResponse,
} from '@simplewebauthn/server';
export { decodeAttestationObject, decodeClientDataJSON } from '@simplewebauthn/server/helpers';
