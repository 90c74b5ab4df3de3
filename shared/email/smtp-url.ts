export interface SmtpServer {
  host: string;
  port: number;
  /** `none` sends the password and the mail in the clear, so it has to be asked for. */
  tls: 'implicit' | 'starttls' | 'none';
  auth?: { user: string; pass: string } | undefined;
}

export const SMTP_URL_RULE =
  'a URL such as smtp://user:password@mail.example.com:587 or smtps://…, with any "#", "/", "?" or "%" in the password percent-encoded';

/**
 * Read here and not by the mail library, whose own URLs can carry any option, among them a program
 * to run.
 */
export function parseSmtpUrl(text: string): SmtpServer | undefined {
  if (!URL.canParse(text)) return undefined;
  const url = new URL(text);
  const host = url.hostname.replace(/^\[|\]$/g, '').toLowerCase();
  const implicit = url.protocol === 'smtps:';
  const hasExtras = url.hash || url.pathname.length > 1 || !['', '?tls=off'].includes(url.search);
  if (!(implicit || url.protocol === 'smtp:') || !host || hasExtras) return undefined;

  const inClear = url.search !== '' || ['localhost', '127.0.0.1', '::1'].includes(host);
  try {
    return {
      host,
      port: Number(url.port) || (implicit ? 465 : 587),
      tls: implicit ? 'implicit' : inClear ? 'none' : 'starttls',
      auth: url.username
        ? { user: decodeURIComponent(url.username), pass: decodeURIComponent(url.password) }
        : undefined,
    };
  } catch {
    return undefined;
  }
}
