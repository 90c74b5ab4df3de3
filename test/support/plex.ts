import { randomBytes } from 'node:crypto';

/** Bytes that begin and end as a JPEG does, and in between are not text. */
export function jpeg(size = 50_000) {
  const start = Buffer.from('ffd8ffe000104a46494600', 'hex');
  return Buffer.concat([start, randomBytes(size), Buffer.from('ffd9', 'hex')]);
}

export function plexEvent(Metadata, overrides = {}) {
  return {
    event: 'library.new',
    user: true,
    owner: true,
    Account: { id: 1, title: 'owner' },
    Server: { title: 'Attic', uuid: '54664a3d8acc39983675640ec9ce00b70af9cc36' },
    Metadata,
    ...overrides,
  };
}

export function plexFilm(tmdbId, title = 'A film') {
  return plexEvent({
    type: 'movie',
    title,
    guid: 'plex://movie/5d7768ba96b655001fdc0408',
    Guid: [{ id: `tmdb://${tmdbId}` }],
  });
}

/** `{ headers, body }` as Plex posts them. */
export function plexPost(event, { thumb = jpeg(), filename = false } = {}) {
  const boundary = '------------------------PlexBoundary3F2a';
  const part = (disposition, type, content) => [
    Buffer.from(`--${boundary}\r\nContent-Disposition: form-data; ${disposition}\r\n`),
    Buffer.from(`Content-Type: ${type}\r\n\r\n`),
    Buffer.from(content),
    Buffer.from('\r\n'),
  ];
  const payload = typeof event === 'string' ? event : JSON.stringify(event);
  const named = `name="payload"${filename ? '; filename="payload.json"' : ''}`;
  return {
    headers: { 'content-type': `multipart/form-data; boundary=${boundary}` },
    body: Buffer.concat([
      ...part(named, 'application/json', payload),
      ...(thumb ? part('name="thumb"; filename="thumb.jpg"', 'image/jpeg', thumb) : []),
      Buffer.from(`--${boundary}--\r\n`),
    ]),
  };
}
