import { testMail } from '../../../shared/email/messages.ts';
import { requireMailer } from '../../../shared/email/send-mail.ts';
import { parseEmail } from '../arguments.ts';
import type { Command } from '../command.ts';
import { print } from '../print.ts';

export const emailTest: Command = {
  name: 'email test',
  args: ['<address>'],
  summary: 'Send a test email, and say why if that fails',
  async run({ open, args }) {
    const to = parseEmail(args[0]);
    const context = (await open()).newContext();
    const mailer = await requireMailer(context);
    await mailer.send(await testMail(context, to));
    if (mailer.kind !== 'folder') print(`Sent to ${to} through ${mailer.kind.toUpperCase()}.`);
  },
};
