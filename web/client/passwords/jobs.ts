import { client, ready } from '@serenity-kit/opaque';
import { sha1 } from 'hash-wasm';
import { solveCaptcha } from './solve-captcha.ts';

/** Everything slow or large. No job keeps state, so any thread can run the next one. */
const jobs = {
  startLogin: client.startLogin,
  startRegistration: client.startRegistration,
  // OPAQUE also yields keys, for which Postern has no use.
  finishLogin: (input: client.FinishLoginParams) => client.finishLogin(input)?.finishLoginRequest,
  finishRegistration: (input: client.FinishRegistrationParams) =>
    client.finishRegistration(input).registrationRecord,
  sha1: (text: string) => sha1(text),
  solveCaptcha,
};

export type JobName = keyof typeof jobs;
export type JobInput<Name extends JobName> = Parameters<(typeof jobs)[Name]>[0];
export type JobOutput<Name extends JobName> = Awaited<ReturnType<(typeof jobs)[Name]>>;

export interface Job {
  name: JobName;
  input: unknown;
}

export type JobOutcome = { output: unknown } | { failure: string };

/** Never rejects, because not every error can be sent between threads. */
export async function doJob({ name, input }: Job): Promise<JobOutcome> {
  try {
    await ready;
    return { output: await jobs[name](input as never) };
  } catch (error) {
    return { failure: `${error}` };
  }
}
