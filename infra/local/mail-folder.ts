import { join } from 'node:path';
import { randomId } from '../../shared/crypto/tokens.ts';
import type { Mailer } from '../../shared/email/mail.ts';
import { toIso } from '../../shared/time/units.ts';
import { writeWhole } from './data-folder.ts';

/** Lets invitations and resets be tried with no mail server: a text file each, and the console. */
export function folderMailer(folder: string, show: (text: string) => void): Mailer {
  return {
    kind: 'folder',
    async send({ to, subject, text }) {
      const name = `${toIso(Date.now()).replaceAll(':', '-')}-${randomId().slice(0, 6)}.txt`;
      const letter = `To: ${to}\nSubject: ${subject}\n\n${text}`;
      await writeWhole(join(folder, name), letter);
      show(`\nNo mail server is set, so this email is in ${join(folder, name)}\n\n${letter}`);
    },
  };
}
