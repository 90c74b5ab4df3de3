import * as z from 'zod/mini';
import { EMAIL_RULE, isEmail, isUsername, USERNAME_RULE } from '../accounts/names.ts';
import { roles } from '../accounts/roles.ts';
import { factorMethods } from '../factors/methods.ts';
import { word } from './fields.ts';

const tidied = () => z.string().check(z.trim(), z.normalize('NFC'));

export const username = tidied().check(z.refine(isUsername, { error: USERNAME_RULE }));
export const email = tidied().check(z.refine(isEmail, { error: EMAIL_RULE }));

export const accountId = z
  .string()
  .check(z.regex(/^[0-9a-f]{32}$/, { error: 'must be 32 hexadecimal digits' }));

/** From a link, where a mail program may have added spaces around it. */
export const linkToken = z.string().check(z.trim(), z.minLength(1), z.maxLength(500));

/** State that the server sealed and the client hands back. */
export const ticket = z.string().check(z.maxLength(2000));

/** A message of OPAQUE, whose sizes are fixed. */
export function opaqueMessage(bytes: number) {
  const shape = new RegExp(`^[\\w-]{${Math.ceil((bytes * 4) / 3)}}$`);
  return z.string().check(z.regex(shape, { error: `must be ${bytes} bytes in base64url` }));
}

export const stretching = z.object({ memory: z.int(), iterations: z.int(), parallelism: z.int() });

/** The policy's limit gives the better message, so this one only bounds the work. */
export const directPassword = z.string().check(z.minLength(1), z.maxLength(1024));

/** What OPAQUE's registration leaves in the browser, with the ticket from `password/prepare`. */
export const preparedPassword = z.object({ ticket, record: opaqueMessage(192) });

export const newPassword = z.union([directPassword, preparedPassword], {
  error: 'must be the password, or {ticket, record} from /api/auth/password/prepare',
});

/** OPAQUE's last message, with the ticket from `login/start`. Without `proof`, the guess was wrong. */
export const passwordProof = z.object({ ticket, proof: z.optional(opaqueMessage(64)) });

export const currentPassword = z.union([directPassword, passwordProof], {
  error: 'must be the password, or {ticket, proof} from /api/auth/login/start',
});

/** The solution, in ALTCHA's format, to the challenge in a `captcha_required` refusal. */
export const captcha = z.optional(z.string().check(z.maxLength(2000)));

/** How every route that signs in hands over the session. */
export const sessionChoices = {
  remember: z.optional(z.boolean()),
  transport: z.optional(word(['cookie', 'bearer'])),
};

export const user = z.object({ id: z.string(), name: z.string(), role: z.enum(roles) });

export const authenticated = z.object({
  status: z.literal('authenticated'),
  user,
  /** Only for the transport `bearer`. */
  token: z.optional(z.string()),
});

export const signInAnswer = z.discriminatedUnion('status', [
  authenticated,
  z.object({
    status: z.literal('second_factor_required'),
    challenge: z.string(),
    methods: z.array(z.enum(factorMethods)),
  }),
]);
