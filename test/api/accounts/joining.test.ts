import { beforeEach, describe, expect, it } from 'vitest';
import { DAY, MINUTE } from '../../../shared/time/units.ts';
import { ACCOUNT_PASSWORD, preparePassword, signIn, tokenIn } from '../../support/accounts.ts';
import { countStatuses, times } from '../../support/http-client.ts';
import { sharedPostern } from '../../support/postern.ts';
import { crashAtWrite } from '../../support/write-faults.ts';

const postern = sharedPostern({ at: 1_800_000_000_000 });
let admin: Awaited<ReturnType<typeof postern.account>>;
let password: object;
let preparedAt: number;
beforeEach(async () => {
  if (preparedAt === postern.clock.now()) return;
  preparedAt = postern.clock.now();
  admin = await postern.account({ role: 'admin' });
  password = await preparePassword(admin, ACCOUNT_PASSWORD);
});

const invite = async (terms = {}) => (await admin.post('/api/admin/invitations', terms)).body;
const newToken = async (terms) => tokenIn((await invite(terms)).link);
const lastMailToken = async () => tokenIn((await postern.mail()).at(-1).link);
const check = (token) => postern.client().post('/api/auth/invitation/check', { token });
const accept = (token, username) =>
  postern.client().post('/api/auth/invitation/accept', { token, username, password });
const usersNamed = async (search) =>
  (await admin.get(`/api/admin/users?search=${encodeURIComponent(search)}`)).body.users;

describe('an invitation', () => {
  it('gives its role once, and is listed until then', async () => {
    const { link, invitation } = await invite({ role: 'Moderator' });
    expect(link).toMatch(new RegExp(`^${postern.url}/invite#token=`));
    const open = async () => (await admin.get('/api/admin/invitations')).body.invitations;
    expect(await open()).toContainEqual(invitation);

    expect((await check(tokenIn(link))).body.role).toBe('moderator');
    expect((await accept(tokenIn(link), 'Mo')).body.user.role).toBe('moderator');
    expect((await accept(tokenIn(link), 'Mo2')).body.code).toBe('invalid_link');
    expect(await open()).not.toContainEqual(invitation);
  });

  it('by email shows staff no link, and verifies the address', async () => {
    const answer = await invite({ email: ' New@Example.org ' });
    expect([answer.delivery, answer.link]).toEqual(['folder', undefined]);
    await accept(await lastMailToken(), 'Newcomer');
    expect(await usersNamed('newcomer')).toMatchObject([{ email: 'New@Example.org' }]);
    expect((await invite({ email: 'new@example.org' })).code).toBe('email_taken');
  });

  it('is refused with another secret, once revoked, and once expired', async () => {
    const [revoked, expiring] = [await invite(), await invite({ days: 2 })];
    const forged = `${revoked.invitation.id}${'A'.repeat(43)}`;
    expect((await accept(forged, 'Eve')).body.code).toBe('invalid_link');
    await admin.delete(`/api/admin/invitations/${revoked.invitation.id}`);
    expect((await accept(tokenIn(revoked.link), 'Eve')).body.code).toBe('invalid_link');

    postern.clock.advance(2 * DAY - 1);
    expect((await check(tokenIn(expiring.link))).status).toBe(200);
    postern.clock.advance(1);
    expect((await accept(tokenIn(expiring.link), 'Eve')).body.code).toBe('invalid_link');
  });

  it('cannot be used to delete an account', async () => {
    const { id } = await postern.account();
    expect((await admin.delete(`/api/admin/invitations/${id}`)).status).toBe(404);
  });

  it.each([
    '',
    'a@b.example',
    'ａ＠ｂ',
    '<b>',
    'r\u043e\u043et',
    'two  spaces',
    'a\u200bb',
    '\u3164',
    'x'.repeat(51),
  ])('refuses the username %j', async (username) => {
    const { body } = await accept('any', username);
    expect(body).toMatchObject({ status: 400, detail: expect.stringMatching(/^username must/) });
  });

  it('stays good when the name is taken, in any case or form', async () => {
    await postern.account({ username: 'Straße' });
    const token = await newToken();
    for (const name of ['STRASSE', 'ｓtraße']) {
      expect((await accept(token, name)).body.code).toBe('username_taken');
    }
    expect((await accept(token, '李小龍')).status).toBe(200);
  });
});

describe('racing', () => {
  it('for one invitation leaves one account, and the other names free', async () => {
    const token = await newToken();
    const answers = await times(10, (i) => accept(token, `rival${i}`));
    expect(countStatuses(answers)).toEqual({ 200: 1, 400: 9 });
    expect(await usersNamed('rival')).toHaveLength(1);
    const loser = answers.findIndex(({ status }) => status === 400);
    expect((await accept(await newToken(), `rival${loser}`)).status).toBe(200);
  });

  it('for one username leaves one account', async () => {
    const tokens = await times(10, () => newToken());
    const answers = await times(10, (i) => accept(tokens[i], i % 2 ? 'Wanted' : 'WANTED'));
    expect(countStatuses(answers)).toEqual({ 200: 1, 409: 9 });
    expect(await usersNamed('wanted')).toHaveLength(1);
  });

  it('for one email leaves one account', async () => {
    const tokens = [];
    for (let i = 0; i < 3; i++) {
      await invite({ email: 'one@example.org' });
      tokens.push(await lastMailToken());
    }
    const answers = await times(3, (i) => accept(tokens[i], `mailer${i}`));
    expect(countStatuses(answers)).toEqual({ 200: 1, 409: 2 });
    expect(await usersNamed('one@example.org')).toHaveLength(1);
  });

  it('against a claimant who stalled past their time leaves one account', async () => {
    const [slow, quick] = [await newToken(), await newToken()];
    const [stalled, resume] = [Promise.withResolvers(), Promise.withResolvers()];
    postern.database.interfere(({ input }) => {
      if (input.Item?.state?.S !== 'active' || input.Item.id.S !== slow.slice(0, 32)) return;
      stalled.resolve();
      return resume.promise;
    });
    const slowAnswer = accept(slow, 'Contested');
    await stalled.promise;
    postern.clock.advance(MINUTE);
    expect((await accept(quick, 'Contested')).status).toBe(200);
    resume.resolve();
    postern.database.restore();
    expect((await slowAnswer).body.code).toBe('username_taken');
  });
});

describe('a crash at any write of accepting', () => {
  it('leaves an account that works, or an invitation that does', async () => {
    let nth = 1;
    for (let crashed = true; crashed; nth++) {
      await invite({ email: `crash${nth}@example.org`, role: 'admin' });
      const token = await lastMailToken();
      crashed = await crashAtWrite(postern, nth, () => accept(token, `crash${nth}`));
      await accept(token, `crash${nth}`);
      expect((await signIn(postern.client(), `crash${nth}@example.org`)).status).toBe(200);
      expect(await usersNamed(`crash${nth}@`)).toHaveLength(1);
    }
    expect(nth).toBeGreaterThan(6);
  });

  it('frees the name for others after a minute', async () => {
    const abandoned = await newToken();
    await crashAtWrite(postern, 3, () => accept(abandoned, 'Halfway'));
    const token = await newToken();
    expect((await accept(token, 'Halfway')).status).toBe(409);
    postern.clock.advance(MINUTE);
    expect((await accept(token, 'Halfway')).status).toBe(200);
    expect(await usersNamed('halfway')).toHaveLength(1);
  });
});

describe('open registration', () => {
  const register = (email) => postern.client().post('/api/auth/register', { email });

  it('is off by default', async () => {
    expect((await register('keen@example.org')).body.code).toBe('registration_closed');
  });

  it('verifies the address, and tells only the mailbox that one is taken', async () => {
    await postern.set('registration.open', 'on');
    const first = await register('keen@example.org');
    expect((await accept(await lastMailToken(), 'Keen')).body.user.role).toBe('member');

    const second = await register('KEEN@example.org');
    expect([second.status, second.text]).toEqual([first.status, first.text]);
    expect((await postern.mail()).at(-1)).toMatchObject({
      to: 'keen@example.org',
      subject: 'Postern: You already have an account',
      link: undefined,
    });
  });

  it('voids its links when it closes', async () => {
    await postern.set('registration.open', 'on');
    await register('slow@example.org');
    const token = await lastMailToken();
    await postern.set('registration.open', null);
    expect((await accept(token, 'Slow')).body.code).toBe('registration_closed');
  });
});
