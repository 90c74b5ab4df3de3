import { describe, expect, it } from 'vitest';
import { MINUTE } from '../../../shared/time/units.ts';
import { sessionStatus, signIn, tokenIn, wrongGuess } from '../../support/accounts.ts';
import { times } from '../../support/http-client.ts';
import { FEED_TOKEN, ownPostern, sharedPostern } from '../../support/postern.ts';
import { crashAtWrite } from '../../support/write-faults.ts';

const postern = sharedPostern({ at: 1_800_000_000_000, cheapPasswords: true });
const at = ({ id }, rest = '') => `/api/admin/users/${id}${rest}`;

const removals = {
  demote: (actor, user) => actor.put(at(user, '/role'), { role: 'member' }),
  disable: (actor, user) => actor.put(at(user, '/disabled'), { disabled: true }),
  delete: (actor, user) => actor.delete(at(user)),
};

describe('the list of users', () => {
  it('pages in order, and searches names and addresses', async () => {
    const own = await ownPostern();
    const admin = await own.account({ role: 'admin', username: 'zed' });
    await times(6, (i) =>
      own.account({ username: `Émile${i}`, email: `e${i}@site${i % 2}.example` }),
    );

    async function namesFor(search) {
      const pages = [];
      let cursor = '';
      do {
        const query = new URLSearchParams({ search, cursor, limit: '2' });
        const { body } = await admin.get(`/api/admin/users?${query}`);
        pages.push(body.users.map(({ username }) => username).join());
        cursor = body.cursor;
      } while (cursor);
      return pages;
    }
    expect(await namesFor('')).toEqual(['zed,Émile0', 'Émile1,Émile2', 'Émile3,Émile4', 'Émile5']);
    expect(await namesFor(' SITE1 ')).toEqual(['Émile1,Émile3', 'Émile5']);
    expect(await namesFor('E\u0301MILE4')).toEqual(['Émile4']);
    expect((await admin.get('/api/admin/users?cursor=nonsense')).status).toBe(400);
    expect(own.database.calls.map(({ operation }) => operation)).not.toContain('Scan');
  });
});

describe('staff', () => {
  it("change a role, which applies to that user's next request", async () => {
    const [admin, user] = [await postern.account({ role: 'admin' }), await postern.account()];
    await admin.put(at(user, '/role'), { role: 'moderator' });
    expect((await user.get('/api/admin/users')).status).toBe(200);
    await removals.demote(admin, user);
    expect((await user.get('/api/admin/users')).status).toBe(403);
  });

  it('disable a user, whose next request is 401 and whose sessions stay ended', async () => {
    const [moderator, user] = [
      await postern.account({ role: 'moderator' }),
      await postern.account(),
    ];
    await removals.disable(moderator, user);
    expect((await user.get('/api/requests')).status).toBe(401);
    await moderator.put(at(user, '/disabled'), { disabled: false });
    expect(await sessionStatus(user)).toBe(401);
    expect((await signIn(postern.client(), user.username)).status).toBe(200);
    expect(postern.events('account_disabled').at(-1)).toMatchObject({
      user: user.id,
      actor: moderator.id,
      address: moderator.address,
    });
  });

  it("end a user's sessions, and withdraw anyone's request", async () => {
    const [moderator, user] = [
      await postern.account({ role: 'moderator' }),
      await postern.account(),
    ];
    await user.post('/api/request', { media_type: 'movie', tmdb_id: 1, title: 'A film' });
    const namesake = await postern.guest(user.username);
    expect((await namesake.delete('/api/request/movie/1')).status).toBe(403);
    expect((await moderator.delete('/api/request/movie/1')).status).toBe(200);
    await moderator.delete(at(user, '/sessions'));
    expect(await sessionStatus(user)).toBe(401);
  });

  it('make a reset link, which a promotion voids', async () => {
    const [admin, user] = [await postern.account({ role: 'admin' }), await postern.account()];
    const token = tokenIn((await admin.post(at(user, '/reset-link'))).body.link);
    const check = () => admin.post('/api/auth/reset/check', { token });
    expect((await check()).body).toEqual({ username: user.username });
    await admin.put(at(user, '/role'), { role: 'admin' });
    expect((await check()).status).toBe(400);
    expect((await admin.post(at(admin, '/reset-link'))).status).toBe(403);
  });

  it('need a recent sign-in for what gives access or cannot be undone, and not to invite a member', async () => {
    const [admin, user] = [await postern.account({ role: 'admin' }), await postern.account()];
    postern.clock.advance(10 * MINUTE);
    const answers = [
      await admin.put(at(user, '/role'), { role: 'admin' }),
      await admin.post('/api/admin/invitations', { role: 'admin' }),
      await admin.post(at(user, '/reset-link')),
      await admin.put(at(user, '/disabled'), { disabled: false }),
      await removals.delete(admin, admin),
    ];
    expect(answers.map(({ body }) => body.code)).toEqual(Array(5).fill('recent_sign_in_required'));
    expect((await admin.post('/api/admin/invitations', {})).status).toBe(200);
  });
});

describe.each(['moderator', 'admin'])('a moderator, facing the role %s,', (role) => {
  it('can do nothing to them or their invitations', async () => {
    const moderator = await postern.account({ role: 'moderator' });
    const [other, admin] = [
      await postern.account({ role }),
      await postern.account({ role: 'admin' }),
    ];
    const { invitation } = (await admin.post('/api/admin/invitations', { role })).body;
    const answers = [
      await removals.disable(moderator, other),
      await removals.delete(moderator, other),
      await moderator.delete(at(other, '/sessions')),
      await moderator.post(at(other, '/reset-link')),
      await moderator.post('/api/admin/invitations', { role }),
      await moderator.delete(`/api/admin/invitations/${invitation.id}`),
    ];
    expect(answers.map(({ body }) => body.code)).toEqual(Array(6).fill('forbidden'));
    expect(await sessionStatus(other)).toBe(200);
  });
});

describe.each(Object.entries(removals))('the last admin, against "%s",', (name, remove) => {
  it('stays, also when three admins remove each other in a ring', async () => {
    const own = await ownPostern();
    const admins = await times(3, () => own.account({ role: 'admin' }));
    const survivors = async () => {
      const answers = await Promise.all(admins.map((admin) => admin.get('/api/admin/settings')));
      return admins.filter((_, index) => answers[index].status === 200);
    };

    // Nobody writes until all three are past their checks.
    const allChecked = Promise.withResolvers();
    let waiting = 0;
    own.database.interfere(({ operation }) => {
      if (operation !== 'PutItem') return;
      if (++waiting === 3) allChecked.resolve();
      return allChecked.promise;
    });
    const answers = await times(3, (i) => remove(admins[i], admins[(i + 1) % 3]));
    expect(answers.map(({ status }) => status).sort()).toEqual([200, 200, 409]);

    const [last, ...others] = await survivors();
    expect(others).toEqual([]);
    expect((await remove(last, last)).body.code).toBe(
      name === 'delete' ? 'forbidden' : 'last_admin',
    );
    expect((await last.post('/api/account/delete')).body.code).toBe('last_admin');
  });
});

describe.each(Object.entries(removals))('an admin who met "%s"', (_name, remove) => {
  it('cannot come back through a link that they made beforehand', async () => {
    const [owner, rogue] = await times(2, () => postern.account({ role: 'admin' }));
    const invited = (await rogue.post('/api/admin/invitations', { role: 'admin' })).body;
    const reset = (await rogue.post(at(owner, '/reset-link'))).body;
    await remove(owner, rogue);

    const attempt = ({ link }) => ({
      token: tokenIn(link),
      username: 'back',
      password: 'a brand new phrase',
    });
    const answers = [
      await postern.client().post('/api/auth/invitation/accept', attempt(invited)),
      await postern.client().post('/api/auth/reset', attempt(reset)),
    ];
    expect(answers.map(({ body }) => body.code)).toEqual(['invalid_link', 'invalid_link']);
    expect((await owner.get('/api/admin/invitations')).text).not.toContain(invited.invitation.id);
  });
});

describe("deleting one's own account", () => {
  it('removes its data, frees its names and keeps its requests without a name', async () => {
    const own = await ownPostern();
    const user = await own.account({ username: 'Leaving', email: 'leaving@example.org' });
    await user.post('/api/request', { media_type: 'movie', tmdb_id: 1, title: 'A film' });
    await wrongGuess(own.client(), 'Leaving');
    expect((await user.post('/api/account/delete')).status).toBe(200);

    expect(await sessionStatus(user)).toBe(401);
    const items = await Promise.all(
      ['accounts', 'sessions', 'limits', 'media'].map(own.storedItems),
    );
    expect(JSON.stringify(items)).not.toMatch(/leaving/i);
    expect(
      items
        .flat()
        .filter(
          ({ pk, accountId }) => pk !== 'invitations' && `${pk}${accountId}`.includes(user.id),
        ),
    ).toEqual([
      {
        pk: `account#${user.id}`,
        sk: 'account',
        state: 'deleted',
        v: 1,
        purgeAt: expect.any(Number),
        revision: expect.any(String),
      },
    ]);
    expect((await own.client().get(`/list/radarr?token=${FEED_TOKEN}`)).body).toHaveLength(1);
    const heir = await own.account({ username: 'Leaving', email: 'leaving@example.org' });
    expect((await heir.get('/api/requests')).body.requests).toMatchObject([
      { can_withdraw: false },
    ]);
  });

  it('leaves no name stuck, at whichever write it crashes', async () => {
    const admin = await postern.account({ role: 'admin' });
    for (let nth = 1, crashed = true; crashed; nth++) {
      const user = await postern.account({ username: 'Phoenix', email: 'phoenix@example.org' });
      crashed = await crashAtWrite(postern, nth, () => user.post('/api/account/delete'));
      await user.post('/api/account/delete');
      expect((await admin.get('/api/admin/users?search=phoenix')).body.users).toEqual([]);
    }
    expect(JSON.stringify(await postern.storedItems('accounts'))).not.toMatch(/phoenix/i);
  });
});

describe('an admin on the connections page', () => {
  it('sees the real tokens, replaces one and changes the household password', async () => {
    const own = await ownPostern({ variables: { PLEX_WEBHOOK_TOKEN: 'a-token-from-a-variable' } });
    const [admin, guest] = [await own.account({ role: 'admin' }), await own.guest()];
    const moderator = await own.account({ role: 'moderator' });
    expect((await admin.get('/api/feeds')).text).toContain(FEED_TOKEN);
    expect((await moderator.get('/api/feeds')).text).not.toContain(FEED_TOKEN);

    const { value } = (await admin.post('/api/admin/settings/feeds.token/generate')).body;
    expect((await guest.get(`/list/radarr?token=${value}`)).status).toBe(200);
    expect((await guest.get(`/list/radarr?token=${FEED_TOKEN}`)).status).toBe(401);
    const pinned = await admin.post('/api/admin/settings/webhooks.token/generate');
    expect(pinned.body.detail).toContain('PLEX_WEBHOOK_TOKEN');

    await admin.put('/api/admin/settings/household.password', { value: 'a new shared secret' });
    expect([await sessionStatus(guest), await sessionStatus(admin)]).toEqual([401, 200]);
    expect((await admin.get('/api/admin/settings')).text).not.toMatch(/new shared|from-a-variable/);
  });
});
