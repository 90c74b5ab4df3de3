/** Why passkeys cannot be used on this page. Match on `reason`; show `detail` to the person. */
export interface PasskeyObstacle {
  reason: 'site' | 'host' | 'insecure' | 'browser';
  detail: string;
}

/** Takes what `params()` answered. `undefined` means that passkeys can be used here. */
export function findPasskeyObstacle({
  passkeyHost,
}: {
  passkeyHost?: string | undefined;
}): PasskeyObstacle | undefined {
  if (!passkeyHost) {
    const detail = 'Passkeys need HTTPS and a host name, which this site is not set up with.';
    return { reason: 'site', detail };
  }
  // WebAuthn also lets a page use the passkeys of a parent domain.
  const host = globalThis.location?.hostname;
  if (host && !`.${host}`.endsWith(`.${passkeyHost}`)) {
    const detail = `Passkeys work only at ${passkeyHost}, and this page was opened at ${host}.`;
    return { reason: 'host', detail };
  }
  // This comes before the browser is blamed, because an insecure page is not shown WebAuthn.
  if (globalThis.isSecureContext === false) {
    return { reason: 'insecure', detail: 'Passkeys need a secure page. Open this one over HTTPS.' };
  }
  if (typeof globalThis.PublicKeyCredential !== 'function') {
    return { reason: 'browser', detail: 'This browser does not support passkeys.' };
  }
  return undefined;
}
