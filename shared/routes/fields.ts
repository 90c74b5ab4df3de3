import * as z from 'zod/mini';
import { countCharacters, isPrintableLine, isVisible } from '../text/lines.ts';

/** A line that a person typed: trimmed, with its accents composed. */
export function typedLine(max: number) {
  return z.string().check(
    z.trim(),
    z.normalize('NFC'),
    z.refine((text) => isVisible(text) && countCharacters(text) <= max, {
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

/** Stops at the first bad entry. Describing a million of them would take seconds and a gigabyte. */
export function longList<Entry extends z.ZodMiniType>(entry: Entry) {
  return z.pipe(
    z.transform((value: z.input<Entry>[]): unknown => {
      if (!Array.isArray(value)) return value;
      const firstBad = value.findIndex((item) => !z.safeParse(entry, item).success);
      return firstBad < 0 ? value : value.slice(0, firstBad + 1);
    }),
    z.array(entry),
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
