import { createInterface } from 'node:readline/promises';
import { Writable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { decodeText } from '../../shared/text/decode.ts';
import { OperatorError } from '../operator-error.ts';

/** From a pipe, or typed without echo. Either way it stays out of the shell's history. */
export async function readSecret(prompt: string): Promise<string> {
  if (!process.stdin.isTTY) {
    const text = decodeText(await buffer(process.stdin));
    if (text === undefined) throw new OperatorError('The input is not UTF-8. Save it as that.');
    return text.replace(/\r?\n$/, '');
  }

  const silence = new Writable({ write: (_chunk, _encoding, done) => done() });
  const terminal = createInterface({ input: process.stdin, output: silence, terminal: true });
  process.stderr.write(`${prompt} (not shown as you type): `);
  try {
    return await terminal.question('');
  } catch {
    throw new OperatorError('Cancelled. Nothing was changed.');
  } finally {
    terminal.close();
    process.stderr.write('\n');
  }
}
