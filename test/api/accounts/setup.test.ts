import { describe, expect, it } from 'vitest';
import { DAY, HOUR } from '../../../shared/time/units.ts';
import {
  ACCOUNT_PASSWORD,
  preparePassword,
  sessionStatus,
  tokenIn,
} from '../../support/accounts.ts';
import { countStatuses, times } from '../../support/http-client.ts';
import { ownPostern } from '../../support/postern.ts';

const TOKEN = 'a-set-up-token';
const fresh = () => ownPostern({ variables: { POSTERN_SETUP_TOKEN: TOKEN }, at: Date.now() });
const setUp = (client, more) =>
  client.post('/api/auth/setup', {
    token: TOKEN,
    username: 'Ada',
    password: ACCOUNT_PASSWORD,
    ...more,
  });

describe('the set-up link', () => {
  it('makes the first admin and signs them in, once', async () => {
    const postern = await ownPostern();
    const token = tokenIn(await postern.setupLink());
    const client = postern.client();
    expect((await client.get('/api/auth/params')).body.setup).toBe(true);

    expect((await setUp(client, { token })).body).toEqual({
      status: 'authenticated',
      user: { id: expect.any(String), name: 'Ada', role: 'admin' },
    });
    expect(await sessionStatus(client)).toBe(200);
    expect((await setUp(postern.client(), { token, username: 'Eve' })).body.code).toBe(
      'setup_done',
    );
    expect((await client.get('/api/auth/params')).body.setup).toBe(false);
  });

  it('differs between installations', async () => {
    const [one, other] = [await ownPostern(), await ownPostern()];
    const { status } = await setUp(one.client(), { token: tokenIn(await other.setupLink()) });
    expect(status).toBe(401);
  });

  it('makes one admin of ten who race', async () => {
    const postern = await fresh();
    const password = await preparePassword(postern.client(), ACCOUNT_PASSWORD);
    const answers = await times(10, (i) =>
      setUp(postern.client(), { username: `racer${i}`, password, transport: 'bearer' }),
    );
    expect(countStatuses(answers)).toEqual({ 200: 1, 409: 9 });

    const { token, user } = answers.find(({ status }) => status === 200).body;
    const { body } = await postern.client({ token }).get('/api/admin/users');
    expect(body.users).toMatchObject([{ username: user.name }]);
  });

  it('allows an address three wrong tokens an hour', async () => {
    const postern = await fresh();
    const client = postern.client();
    const answers = await times(10, () => setUp(client, { token: 'a guess' }));
    expect(countStatuses(answers)).toEqual({ 401: 3, 429: 7 });
    postern.clock.advance(HOUR - 1);
    expect((await setUp(client)).status).toBe(429);
    postern.clock.advance(1);
    expect((await setUp(client)).status).toBe(200);
  });

  it('is not used up by a weak password', async () => {
    const client = (await fresh()).client();
    const answers = [];
    for (const password of ['short', 'qwertyuiop', 'ada1234567', 'short', ACCOUNT_PASSWORD]) {
      answers.push((await setUp(client, { password })).status);
    }
    expect(answers).toEqual([400, 400, 400, 400, 200]);
  });

  it('stays closed after the first admin is deleted', async () => {
    const postern = await fresh();
    const { user } = (await setUp(postern.client())).body;
    const successor = await postern.account({ role: 'admin' });
    expect((await successor.delete(`/api/admin/users/${user.id}`)).status).toBe(200);
    postern.clock.advance(1000 * DAY);
    await postern.runJobs();
    expect((await setUp(postern.client())).body.code).toBe('setup_done');
  });

  it('closes when an admin comes by invitation', async () => {
    const postern = await fresh();
    await postern.account({ role: 'admin' });
    expect((await setUp(postern.client())).body.code).toBe('setup_done');
  });
});
