import { once } from 'node:events';
import { createServer } from 'node:http';

export const TMDB_KEY = '0123456789abcdef0123456789abcdef';
export const TMDB_ACCESS_TOKEN = 'eyJhbGciOiJIUzI1NiJ9.eyJhdWQiOiJ0ZXN0In0.c2lnbmF0dXJl';

const PAGE_SIZE = 20;

function film(id, title, release_date, imdb_id) {
  return entry('movie', id, { title, release_date }, { imdb_id });
}

function show(id, name, first_air_date, imdb_id, tvdb_id) {
  return entry('tv', id, { name, first_air_date }, { imdb_id, tvdb_id });
}

function entry(media_type, id, names, external_ids) {
  const dated = Boolean(names.release_date || names.first_air_date);
  return {
    media_type,
    external_ids,
    fields: {
      adult: false,
      id,
      ...names,
      overview: dated ? `What happens in ${names.title ?? names.name}.` : '',
      poster_path: dated ? `/poster${id}.jpg` : null,
      vote_average: dated ? 8.2 : 0,
    },
  };
}

const catalog = [
  film(603, 'The Matrix', '1999-03-30', 'tt0133093'),
  show(1396, 'Breaking Bad', '2008-01-20', 'tt0903747', 81189),
  film(194, 'Amélie', '2001-04-25', 'tt0211915'),
  film(129, 'Spirited Away', '2001-07-20', 'tt0245429'),
  show(95396, 'Severance', '2022-02-17', 'tt11280740', 371980),
  film(604, 'The Matrix Reloaded', '2003-05-15', 'tt0234215'),
  film(900001, 'Unannounced Film', '', null),
  show(900002, 'Unlisted Show', '', '', null),
  { media_type: 'person', fields: { id: 900003, name: 'Matrix Extra', profile_path: null } },
  ...Array.from({ length: 25 }, (_, i) => film(800001 + i, `Sequel ${i + 1}`, '2020-01-01', null)),
];

/**
 * TMDB's API, version 3, as its documentation describes it: both kinds of credential, the error
 * envelope, paging, and `null` or "" for what is unknown.
 */
export async function startTmdb() {
  const requests = [];
  let outage = () => undefined;

  function answer(url, authorization) {
    const failure = (status, status_code, status_message) => [
      status,
      { success: false, status_code, status_message },
    ];
    const down = outage(url);
    if (down) return failure(down, 9, 'Service offline.');
    const query = url.searchParams;
    if (query.get('api_key') !== TMDB_KEY && authorization !== `Bearer ${TMDB_ACCESS_TOKEN}`) {
      return failure(401, 7, 'Invalid API key: You must be granted a valid key.');
    }

    const [, version, first, second, third] = url.pathname.split('/');
    const ofKind = catalog.filter(
      ({ media_type }) => ['all', 'multi'].includes(second) || media_type === second,
    );
    if (version === '3' && first === 'trending' && ['day', 'week'].includes(third)) {
      return [200, page(ofKind, query, true)];
    }
    if (version === '3' && first === 'search') {
      const wanted = query.get('query').toLowerCase();
      const found = ofKind.filter(({ fields }) =>
        (fields.title ?? fields.name).toLowerCase().includes(wanted),
      );
      return [200, page(found, query, second === 'multi')];
    }

    const found = catalog.find(
      ({ media_type, fields }) => media_type === first && `${fields.id}` === second,
    );
    if (version !== '3' || !found) {
      return failure(404, 34, 'The resource you requested could not be found.');
    }
    const appended = query.get('append_to_response')?.split(',').includes('external_ids');
    return [200, { ...found.fields, ...(appended && { external_ids: found.external_ids }) }];
  }

  const server = createServer((request, response) => {
    const url = new URL(request.url, 'http://127.0.0.1');
    requests.push(url);
    const [status, body] = answer(url, request.headers.authorization);
    response.writeHead(status, { 'content-type': 'application/json;charset=utf-8' });
    response.end(JSON.stringify(body));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');

  return {
    url: `http://127.0.0.1:${server.address().port}/3`,
    requests,
    /** `statusFor(url)` gives the status to fail with, or nothing. */
    fail(statusFor = () => 503) {
      outage = statusFor;
    },
    restore() {
      outage = () => undefined;
    },
    stop() {
      server.close();
      server.closeAllConnections();
    },
  };
}

function page(entries, query, withType) {
  const number = Number(query.get('page') ?? 1);
  const results = entries
    .slice((number - 1) * PAGE_SIZE, number * PAGE_SIZE)
    .map(({ media_type, fields }) => ({ ...fields, ...(withType && { media_type }) }));
  const total_pages = Math.ceil(entries.length / PAGE_SIZE);
  return { page: number, results, total_pages, total_results: entries.length };
}
