import { beforeAll, describe, expect, it } from 'vitest';
import { CSV_HEADER, csvRows } from '../../../shared/audit/csv.ts';
import { recordEvent } from '../../../shared/audit/record-event.ts';
import { HOUR } from '../../../shared/time/units.ts';
import { signIn, wrongGuess } from '../../support/accounts.ts';
import { isWrite } from '../../support/database-proxy.ts';
import { times } from '../../support/http-client.ts';
import { ownPostern, sharedPostern } from '../../support/postern.ts';

const postern = sharedPostern({ at: Date.parse('2027-03-01T23:00:00Z'), cheapPasswords: true });
const people = {};

beforeAll(async () => {
  people.admin = await postern.account({ role: 'admin', username: 'Ada' });
  people.member = await postern.account({ username: 'Ben', email: 'ben@example.org' });
  postern.clock.advance(2 * HOUR);
  await wrongGuess(postern.client({ address: '192.0.2.7' }), 'ben');
  postern.clock.advance(1);
  await people.admin.put(`/api/admin/users/${people.member.id}/role`, { role: 'moderator' });
  postern.clock.advance(1);
  await postern.guest('=cmd|calc;+1,"x"');
});

const read = async (query) =>
  (await people.admin.get(`/api/admin/audit?${new URLSearchParams(query)}`)).body;
const eventsFor = async (query) => (await read(query)).entries.map(({ event }) => event);

describe('the audit log', () => {
  it('says who did what to whom, when and from where', async () => {
    expect((await read({ event: 'ROLE_CHANGED' })).entries).toMatchObject([
      {
        at: '2027-03-02T01:00:00.001Z',
        userName: 'Ben',
        actorName: 'Ada',
        address: people.admin.address,
        details: { role: 'moderator' },
      },
    ]);
  });

  it('filters by user, address and time', async () => {
    const bens = ['role_changed', 'login_failed', 'login_success', 'account_created'];
    expect(await eventsFor({ user: 'BEN@example.org' })).toEqual(bens);
    expect(await eventsFor({ user: 'ben', from: '2027-03-02' })).toEqual(bens.slice(0, 2));
    expect(await eventsFor({ user: 'ben', until: '2027-03-02T01:00:00+01:00' })).toEqual(
      bens.slice(2),
    );
    expect(await eventsFor({ address: '192.0.2.0/24' })).toEqual(['login_failed']);
    expect(await eventsFor({ user: 'nobody' })).toEqual([]);
  });

  it.each([{ from: '03/02/2027' }, { address: 'home' }, { event: 'party' }, { cursor: '-1' }])(
    'refuses the filter %j and names it',
    async (query) => {
      expect(await read(query)).toMatchObject({
        status: 400,
        detail: expect.stringContaining(Object.keys(query)[0]),
      });
    },
  );

  it('pages through every entry once, newest first', async () => {
    const pages = [await read({ limit: 3 })];
    while (pages.at(-1).cursor) pages.push(await read({ limit: 3, cursor: pages.at(-1).cursor }));
    const numbers = pages.flatMap(({ entries }) => entries.map(({ sequence }) => sequence));
    expect(numbers).toEqual(Array.from(numbers, (_, index) => numbers.length - index));
    expect(numbers.length).toBeGreaterThan(6);
  });

  it('becomes CSV in which no name is a formula', async () => {
    const csv = CSV_HEADER + csvRows((await read({ limit: 1 })).entries);
    expect(csv).toMatch(/^\ufeff"sequence","time"/);
    expect(csv).toContain(`,"'=cmd|calc;'+1,""x"" (household)",`);
  });

  it('gets no write from a flood of refused requests', async () => {
    const client = postern.client();
    for (let i = 0; i < 5; i++) await wrongGuess(client, `flood ${i}`);
    const calls = await postern.database.callsDuring(() =>
      times(30, (i) =>
        [
          () => wrongGuess(client, 'ada'),
          () => client.get('/api/admin/audit'),
          () => client.get('/list/radarr'),
        ][i % 3](),
      ),
    );
    expect(calls.filter(isWrite)).toEqual([]);
  });

  it('does not stop a sign-in when it cannot be written, and logs that', async () => {
    const own = await ownPostern({ cheapPasswords: true });
    const { username } = await own.account();
    own.database.interfere(({ input }) =>
      input.TableName?.endsWith('-audit') ? 'deny' : undefined,
    );
    expect((await signIn(own.client(), username)).status).toBe(200);
    expect(own.events('audit_write_failed')[0].lost).toBe('login_success');
  });
});

describe("a user's own history", () => {
  it('holds what concerns them, without the addresses of staff', async () => {
    const { entries } = (await people.member.get('/api/account/history')).body;
    expect(entries.map(({ event, actorName, address }) => [event, actorName, address])).toEqual([
      ['role_changed', 'Ada', undefined],
      ['login_failed', undefined, '192.0.2.7'],
      ['login_success', undefined, people.member.address],
      ['account_created', undefined, people.member.address],
    ]);
  });

  it('pages', async () => {
    const user = await postern.account();
    await times(30, () => recordEvent(postern.context(), 'logout', { user: user.id }));
    const first = (await user.get('/api/account/history')).body;
    const second = (await user.get(`/api/account/history?cursor=${first.cursor}`)).body;
    expect(new Set([...first.entries, ...second.entries].map(({ id }) => id)).size).toBe(32);
    expect(second.cursor).toBeUndefined();
  });
});
