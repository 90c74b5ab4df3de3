/** An origin as a browser sends it. Forgives case, a default port and a closing slash. */
export function parseOrigin(text: string): string | undefined {
  if (!URL.canParse(text.trim())) return undefined;
  const url = new URL(text.trim());
  const isWeb = url.protocol === 'https:' || url.protocol === 'http:';
  return isWeb && url.href === `${url.origin}/` && !url.host.includes('*') ? url.origin : undefined;
}
