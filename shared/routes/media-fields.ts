import * as z from 'zod/mini';
import { IMDB_ID, MAX_MEDIA_ID, mediaTypes } from '../media/titles.ts';
import { word } from './fields.ts';

export const mediaType = word(mediaTypes);

export const mediaId = z
  .int({ error: `must be a whole number from 1 to ${MAX_MEDIA_ID}` })
  .check(z.minimum(1), z.maximum(MAX_MEDIA_ID));

export const imdbId = z
  .string()
  .check(z.trim(), z.toLowerCase(), z.regex(IMDB_ID, { error: 'must look like tt0133093' }));
