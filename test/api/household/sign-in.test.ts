import { describe, expect, it } from 'vitest';
import { householdProof } from '../../support/http-client.ts';
import { ownPostern, PASSWORD, sharedPostern } from '../../support/postern.ts';

const postern = sharedPostern();
const verify = (body, client = postern.client()) => client.post('/api/auth/verify', body);

describe('the published test vectors', () => {
  it('turns the proof into the token, and accepts the older format too', async () => {
    const own = await ownPostern({
      variables: {
        POSTERN_ORIGIN: 'https://auth.example.com',
        PRESHARED_PASSWORD: 'correct horse',
        APP_SECRET_KEY: 'test-secret',
      },
      at: 1_700_000_000_000,
    });
    const answer = await own.client().post('/api/auth/verify', {
      origin: 'https://auth.example.com',
      timestamp: 1700000000,
      hash: 'd9b0f0852de036d3f9359f80cd9a1760d43a9a9a9af401ecab3ad4dd14f13607',
      name: 'Zoë',
    });
    expect(answer.body).toEqual({
      valid: true,
      token: '1700000000.Wm_Dqw.1FBmvKZQmOgJQybpnrkpBVT3EDHfBvXzWXJGZThYSyQ',
      name: 'Zoë',
    });

    const older = own.client({ token: '1700000000.G3Tq-H2kaHe6ZRrIErJKO_AZkOntAQG4gmj2D5ZXKeI' });
    expect((await older.get('/api/auth/session')).body.user).toMatchObject({ role: 'guest' });
  });
});

describe('household sign-in', () => {
  it('tells a client the iterations and the time', async () => {
    const { body } = await postern.client().get('/api/auth/params');
    expect(body).toMatchObject({ iterations: 100000, household: true });
    expect(body.serverTime).toBeCloseTo(postern.clock.seconds(), -2);
  });

  it.each([
    ['  Ana  ', 'Ana'],
    ['李小龍', '李小龍'],
    ['Zoe\u0308', 'Zoë'],
    ['a.b <b>&"', 'a.b <b>&"'],
    ['🦊'.repeat(50), '🦊'.repeat(50)],
  ])('signs %j in as a guest', async (typed, name) => {
    const guest = await postern.guest(typed);
    expect((await guest.get('/api/auth/session')).body.user).toMatchObject({ name, role: 'guest' });
  });

  it.each(['', '   ', '\u200b', 'x'.repeat(51), 'two\nlines', '\ud800', 7, undefined])(
    'refuses the name %j and says why',
    async (name) => {
      const { status, body } = await verify({ ...postern.proof(), name });
      expect([status, body.code]).toEqual([400, 'invalid_input']);
      expect(body.detail).toMatch(/^name/);
    },
  );

  it('refuses a wrong password', async () => {
    const { status, body } = await verify({ ...postern.proof('not the password'), name: 'Eve' });
    expect([status, body.code, body.token]).toEqual([401, 'invalid_credentials', undefined]);
  });

  it('refuses a right proof that was made for another origin', async () => {
    const proof = householdProof(PASSWORD, 'https://look-alike.example', postern.clock.seconds());
    const { status, body } = await verify({ ...proof, name: 'Eve' });
    expect([status, body.code]).toEqual([401, 'proof_origin_refused']);
    expect(body.detail).toContain(postern.url);
  });

  it('accepts a proof for an extra allowed origin', async () => {
    const own = await ownPostern({ variables: { POSTERN_EXTRA_ORIGINS: 'HTTPS://App.example/' } });
    const proof = householdProof(PASSWORD, 'https://app.example', own.clock.seconds());
    expect((await verify({ ...proof, name: 'Ana' }, own.client())).status).toBe(200);
  });

  it('refuses a proof that was used, under any name and in any case', async () => {
    const proof = postern.proof();
    expect((await verify({ ...proof, name: 'Ana' })).status).toBe(200);
    for (const hash of [proof.hash, proof.hash.toUpperCase()]) {
      const replay = await verify({ ...proof, hash, name: 'Eve' });
      expect([replay.status, replay.body.code]).toEqual([401, 'proof_used']);
    }
  });

  it('lets exactly one of 20 parallel uses of a proof through', async () => {
    const proof = postern.proof();
    const answers = await Promise.all(
      Array.from({ length: 20 }, (_, i) => verify({ ...proof, name: `Racer ${i}` })),
    );
    expect(answers.filter(({ status }) => status === 200)).toHaveLength(1);
  });

  it('allows a clock 300 seconds off, and past that answers with its own time', async () => {
    const own = await ownPostern();
    own.clock.freeze();
    const attempt = (skew) =>
      verify(
        { ...householdProof(PASSWORD, own.url, own.clock.seconds() + skew), name: 'Ana' },
        own.client(),
      );
    for (const skew of [-300, 300]) expect((await attempt(skew)).status).toBe(200);
    for (const skew of [-301, 301]) {
      expect((await attempt(skew)).body).toMatchObject({
        status: 401,
        code: 'clock_skew',
        serverTime: own.clock.seconds(),
      });
    }
  });

  it('accepts an accented password in either Unicode form', async () => {
    const decomposed = 'cafe\u0301 au lait';
    const own = await ownPostern({ settings: { 'household.password': decomposed } });
    for (const form of [decomposed, decomposed.normalize('NFC')]) {
      expect((await verify({ ...own.proof(form), name: 'Ana' }, own.client())).status).toBe(200);
    }
  });

  it.each([
    ['unset', { settings: { 'household.password': null } }],
    ['emptied by its variable', { variables: { PRESHARED_PASSWORD: '' } }],
  ])('is off when the password is %s', async (_how, options) => {
    const own = await ownPostern(options);
    expect((await own.client().get('/api/auth/params')).body.household).toBe(false);
    for (const password of ['', PASSWORD, 'undefined']) {
      const { body } = await verify({ ...own.proof(password), name: 'Eve' }, own.client());
      expect([body.status, body.code]).toEqual([401, 'household_off']);
    }
  });
});
