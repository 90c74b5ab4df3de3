import { SECOND } from '../time/units.ts';
import type { Mailer } from './mail.ts';
import type { SmtpServer } from './smtp-url.ts';

const TIMEOUT = 8 * SECOND;

export function smtpMailer(server: SmtpServer, from: { name: string; address: string }): Mailer {
  return {
    kind: 'smtp',
    async send({ to, subject, text }) {
      const { createTransport } = await import('nodemailer');
      const transport = createTransport({
        host: server.host,
        port: server.port,
        auth: server.auth,
        secure: server.tls === 'implicit',
        requireTLS: server.tls === 'starttls',
        ignoreTLS: server.tls === 'none',
        connectionTimeout: TIMEOUT,
        greetingTimeout: TIMEOUT,
        socketTimeout: TIMEOUT,
        dnsTimeout: TIMEOUT,
      });
      await transport.sendMail({ from, to: { name: '', address: to }, subject, text });
    },
  };
}
