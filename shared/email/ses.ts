import { domainToASCII } from 'node:url';
import type { SESv2ClientConfig } from '@aws-sdk/client-sesv2';
import { AWS_CALL_LIMITS } from '../storage/connection.ts';
import type { Mailer } from './mail.ts';

export function sesMailer(from: string, config: SESv2ClientConfig = {}): Mailer {
  return {
    kind: 'ses',
    async send({ to, subject, text }) {
      const { SESv2Client, SendEmailCommand } = await import('./ses-sdk.ts');
      const utf8 = (Data: string) => ({ Data, Charset: 'UTF-8' });
      await new SESv2Client({ ...AWS_CALL_LIMITS, ...config }).send(
        new SendEmailCommand({
          FromEmailAddress: from,
          // SES takes an international domain only in Punycode.
          Destination: { ToAddresses: [to.replace(/(?<=@).+/, domainToASCII)] },
          Content: { Simple: { Subject: utf8(subject), Body: { Text: utf8(text) } } },
        }),
      );
    },
  };
}
