import { VIEWER_ADDRESS_HEADER } from '../../shared/http/edge.ts';
import { NOT_A_PAGE } from '../../shared/http/pages.ts';

// These run in CloudFront's own JavaScript runtime, which has no modules and only part of ES6.

/** Overwrites the header, so that a visitor cannot choose the address that is throttled. */
export const NAME_THE_VIEWER = `function handler(event) {
  var request = event.request;
  request.headers['${VIEWER_ADDRESS_HEADER}'] = { value: event.viewer.ip };
  return request;
}`;

/**
 * A path with no file extension is a page of the web app. Custom error responses could do this
 * too, but they would also turn the API's 403s and 404s into HTML.
 */
export const ROUTE_PAGES = `function handler(event) {
  var request = event.request;
  if (!${NOT_A_PAGE}.test(request.uri)) {
    request.uri = '/index.html';
  }
  return request;
}`;
