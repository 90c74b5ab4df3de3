import { newAddress } from '../../support/http-client.ts';

/** A browser on the site's own pages, with its own address and cookies. */
export function visitor(send, origin) {
  const address = newAddress();
  const cookies = new Map();

  function keep(line) {
    const [pair, ...attributes] = line.split('; ');
    const [name, value] = pair.split('=');
    const isHostOnly =
      attributes.includes('Secure') &&
      attributes.includes('Path=/') &&
      !attributes.some((attribute) => /^domain=/i.test(attribute));
    if (name.startsWith('__Host-') && !isHostOnly) throw new Error(`A browser refuses ${line}`);
    if (attributes.includes('Max-Age=0')) cookies.delete(name);
    else cookies.set(name, value);
  }

  const sending = (method) => async (path, json, otherHeaders) => {
    const cookie = [...cookies].map((pair) => pair.join('=')).join('; ');
    const headers = {
      ...(cookie && { cookie }),
      ...(method !== 'GET' && { origin }),
      ...otherHeaders,
    };
    const answer = await send(method, path, { json, headers, address });
    for (const line of answer.cookies ?? []) keep(line);
    return answer;
  };

  return {
    address,
    cookies,
    get: sending('GET'),
    post: sending('POST'),
    put: sending('PUT'),
    patch: sending('PATCH'),
    delete: sending('DELETE'),
  };
}
