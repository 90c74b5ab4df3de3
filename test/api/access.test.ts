import { describe, expect, it } from 'vitest';
import { allRoutes } from '../../shared/routes/index.ts';
import { FEED_TOKEN, ownPostern, sharedPostern, WEBHOOK_TOKEN } from '../support/postern.ts';
import { samplePath } from '../support/routes.ts';

const postern = sharedPostern();
let guests = 0;
const newGuest = () => postern.guest(`Guest ${guests++}`);

/** Each kind of caller, and the access levels that admit it. Written apart from the code's rule. */
const callers = {
  'a stranger': { admitted: [], make: async () => postern.client() },
  'a guest': { admitted: ['guest'], make: newGuest },
  'a guest who signed out': {
    admitted: [],
    async make() {
      const guest = await newGuest();
      await guest.post('/api/auth/logout');
      return guest;
    },
  },
  'a forged guest': {
    admitted: [],
    make: async () =>
      postern.client({ token: `${postern.clock.seconds()}.RXZl.${'A'.repeat(43)}` }),
  },
  "a guest's token in the URL": {
    admitted: [],
    make: async () => postern.client({ urlToken: (await newGuest()).token }),
  },
  'the feed token': {
    admitted: ['feed-token'],
    make: async () => postern.client({ urlToken: FEED_TOKEN, token: FEED_TOKEN }),
  },
  'the webhook token': {
    admitted: ['webhook-token'],
    make: async () => postern.client({ urlToken: WEBHOOK_TOKEN, token: WEBHOOK_TOKEN }),
  },
};

const REFUSALS = ['not_signed_in', 'invalid_token', 'forbidden'];

describe.each(Object.entries(callers))('%s', (_name, { admitted, make }) => {
  it.each(allRoutes)('gets what is due at $method $path', async (route) => {
    const client = await make();
    const path = samplePath(route) + (client.urlToken ? `?token=${client.urlToken}` : '');
    const { status, body } = await client.send(route.method, path, { json: route.body && {} });

    expect(status).toBeLessThan(500);
    const mayCall = route.access === 'anyone' || admitted.includes(route.access);
    expect(REFUSALS.includes(body.code)).toBe(!mayCall);
  });
});

describe('the route table', () => {
  it('opens only these routes to anyone', () => {
    const open = allRoutes.filter(({ access }) => access === 'anyone');
    expect(open.map(({ path }) => path).sort()).toEqual([
      '/api/auth/params',
      '/api/auth/verify',
      '/api/health',
      '/api/openapi.json',
    ]);
  });
});

describe('with no webhook token', () => {
  it('every webhook answers 403, whatever token is sent', async () => {
    const own = await ownPostern({ settings: { 'webhooks.token': null } });
    for (const { path } of allRoutes.filter(({ access }) => access === 'webhook-token')) {
      for (const query of ['', '?token=', '?token=null', `?token=${WEBHOOK_TOKEN}`]) {
        expect((await own.client().post(path + query, [])).body.code).toBe('webhooks_off');
      }
    }
  });
});
