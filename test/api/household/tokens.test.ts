import { createHmac } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { signHouseholdOut } from '../../../shared/settings/change-settings.ts';
import { DAY } from '../../../shared/time/units.ts';
import { ownPostern, sharedPostern } from '../../support/postern.ts';

const KEY = 'a signing key for tests';
const statusOf = async (client) => (await client.get('/api/auth/session')).status;
const mint = (signed, key = KEY) =>
  `${signed}.${createHmac('sha256', key).update(signed).digest('base64url')}`;

describe('a household token', () => {
  const postern = sharedPostern({ variables: { APP_SECRET_KEY: KEY } });

  it('is refused with another signature, name, date or key', async () => {
    const [timestamp, name, signature] = (await postern.guest('Ana')).token.split('.');
    const forgeries = [
      `${timestamp}.${name}.${'A'.repeat(43)}`,
      `${timestamp}.RXZl.${signature}`,
      `${Number(timestamp) + 1}.${name}.${signature}`,
      `${timestamp}.${signature}`,
      `${timestamp}.${name}.`,
      mint(`${timestamp}.${name}`, ''),
      mint(`${Number(timestamp) + 3600}.${name}`),
    ];
    for (const token of forgeries) expect(await statusOf(postern.client({ token }))).toBe(401);
  });

  it('ends at logout, in every spelling, and leaves the others alone', async () => {
    const [ana, ben] = [await postern.guest('Ana'), await postern.guest('Ben')];
    expect((await ana.post('/api/auth/logout')).body).toEqual({ success: true });

    // The last character of the signature has two spare bits.
    const last = ana.token.charCodeAt(ana.token.length - 1);
    const respelled = ana.token.slice(0, -1) + String.fromCharCode(last + 1);
    for (const token of [ana.token, respelled, `0${ana.token}`, `${ana.token}=`]) {
      expect(await statusOf(postern.client({ token }))).toBe(401);
    }
    expect(await statusOf(ben)).toBe(200);
  });

  it('can be signed out in the older format too', async () => {
    const older = postern.client({ token: mint(`${postern.clock.seconds()}`) });
    expect((await older.post('/api/auth/logout')).status).toBe(200);
    expect(await statusOf(older)).toBe(401);
  });

  it('is checked in one database round trip', async () => {
    const guest = await postern.guest('Counted');
    const calls = await postern.database.callsDuring(() => statusOf(guest));
    expect(calls.map(({ operation }) => operation)).toEqual(['BatchGetItem']);
    for (const read of Object.values(calls[0].input.RequestItems)) {
      expect(read.ConsistentRead).toBe(true);
    }
  });

  it('that a Stellarr issued works once its password and key are set', async () => {
    const own = await ownPostern();
    await own.set('household.password', 'the password from before');
    await own.set('household.signingKey', KEY);
    const token = mint(`${own.clock.seconds() - 86_400}.QW5h`);
    expect(await statusOf(own.client({ token }))).toBe(200);
  });

  it('lasts 30 days', async () => {
    const own = await ownPostern({ at: 1_800_000_000_000 });
    const guest = await own.guest();
    own.clock.advance(30 * DAY - 1);
    expect(await statusOf(guest)).toBe(200);
    own.clock.advance(1);
    expect(await statusOf(guest)).toBe(401);
  });

  it('works for someone who signs out and in again within one second', async () => {
    const own = await ownPostern({ at: Date.now() });
    const first = await own.guest('Ana');
    await first.post('/api/auth/logout');
    expect([await statusOf(await own.guest('Ana')), await statusOf(first)]).toEqual([200, 401]);
  });
});

describe.each([
  ['a generated key', {}],
  ['a key from a variable', { APP_SECRET_KEY: KEY }],
])('with %s, within the same second', (_key, variables) => {
  it('signing everyone out ends tokens, each time, and new ones work', async () => {
    const own = await ownPostern({ variables, at: Date.now() });
    for (const _round of [1, 2]) {
      const guest = await own.guest();
      expect(await statusOf(guest)).toBe(200);
      await signHouseholdOut(own.context());
      expect(await statusOf(guest)).toBe(401);
    }
  });

  it.each(['another password', null])('changing the password to %j ends tokens', async (next) => {
    const own = await ownPostern({ variables, at: Date.now() });
    const guest = await own.guest();
    await own.set('household.password', next);
    expect(await statusOf(guest)).toBe(401);
    await own.set('household.password', 'a third password');
    expect(await statusOf(guest)).toBe(401);
  });
});
