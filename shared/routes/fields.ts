import * as z from 'zod/mini';
import { countCharacters, isPrintableLine } from '../text/lines.ts';

/** A line that a person typed: trimmed, with its accents composed. */
export function typedLine(max: number) {
  return z.string().check(
    z.trim(),
    z.normalize('NFC'),
    z.refine((text) => text !== '' && countCharacters(text) <= max, {
      error: `must be 1 to ${max} characters`,
    }),
    z.refine(isPrintableLine, { error: 'must not contain line breaks or control characters' }),
  );
}

/** One of a few words, in any case. */
export function word<const Words extends readonly string[]>(words: Words) {
  return z.pipe(
    z.transform((value: Words[number]): unknown =>
      typeof value === 'string' ? value.trim().toLowerCase() : value,
    ),
    z.enum(words),
  );
}

/** Optional, and forgiving: programs write "unknown" as `null` or as an empty string. */
export function unlessBlank<Schema extends z.ZodMiniType>(schema: Schema) {
  return z.optional(
    z.pipe(
      z.transform((value: z.input<Schema> | null): unknown =>
        value === null || (typeof value === 'string' && value.trim() === '') ? undefined : value,
      ),
      z.optional(schema) as z.ZodMiniType<z.output<Schema> | undefined>,
    ),
  );
}

/** A number in a path or a query, where everything arrives as text. */
export function numberInUrl(schema: z.ZodMiniType<number>) {
  return z.pipe(
    z.transform((value: string | number): unknown =>
      /^\d{1,15}$/.test(`${value}`) ? Number(value) : value,
    ),
    schema,
  );
}

export const flagInUrl = z.stringbool();

/** An instant in ISO 8601, in UTC. */
export const instant = z.string().register(z.globalRegistry, { format: 'date-time' });

export const done = z.object({ success: z.literal(true) });
