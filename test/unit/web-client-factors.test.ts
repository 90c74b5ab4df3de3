import { afterEach, describe, expect, it, vi } from 'vitest';
import { stepUpStore, withStepUp } from '../../web/app/step-up.ts';
import { holdSession } from '../../web/client/held-session.ts';
import { findPasskeyObstacle, PosternError } from '../../web/client/index.ts';
import { createTransport } from '../../web/client/transport.ts';
import { Cancelled } from '../../web/hooks/use-action.ts';

const ORIGIN = 'https://auth.example.com';

afterEach(() => vi.unstubAllGlobals());

describe('what stands in the way of passkeys', () => {
  it.each([
    [undefined, {}],
    [undefined, { hostname: 'app.auth.example.com' }],
    ['site', { passkeyHost: '' }],
    ['host', { hostname: '127.0.0.1' }],
    ['host', { hostname: 'oauth.example.com' }],
    ['insecure', { secure: false, webAuthn: null }],
    ['browser', { webAuthn: null }],
  ])('is %s with %o', (reason, page) => {
    const { passkeyHost = 'auth.example.com', hostname = 'auth.example.com' } = page;
    const { secure = true, webAuthn = class {} } = page;
    vi.stubGlobal('location', { hostname });
    vi.stubGlobal('isSecureContext', secure);
    vi.stubGlobal('PublicKeyCredential', webAuthn);
    expect(findPasskeyObstacle({ passkeyHost })?.reason).toBe(reason);
  });
});

describe('a sign-in that waits for its second step', () => {
  it('leaves the session that is held as it is', async () => {
    const held = holdSession(ORIGIN, () => undefined);
    held.keepToken('earlier');
    const due = { status: 'second_factor_required', challenge: 'c', methods: ['totp'] };
    const { openSession } = createTransport(ORIGIN, async () => Response.json(due), held);
    expect(await openSession('POST /api/auth/login/finish', { body: {} })).toEqual(due);
    expect(held.token()).toBe('earlier');
  });
});

describe('the question for a proof', () => {
  const refusal = (code) =>
    new PosternError({ code, detail: code, problem: { methods: ['totp'] } });

  async function ask(withProof) {
    const outcome = withStepUp((proof) =>
      proof ? withProof(proof) : Promise.reject(refusal('proof_required')),
    ).catch((error) => error);
    await new Promise(setImmediate);
    return { outcome, question: stepUpStore.get() };
  }

  it("stays open after a wrong code, and closes with the action's own refusal", async () => {
    const { outcome, question } = await ask(({ code }) => Promise.reject(refusal(code)));
    await expect(question.answer({ code: 'invalid_code' })).rejects.toThrow('invalid_code');
    expect(stepUpStore.get()).toBe(question);
    await question.answer({ code: 'last_factor' });
    expect([stepUpStore.get(), (await outcome).code]).toEqual([undefined, 'last_factor']);
  });

  it('still hands over the answer to a proof that was sent before it was closed', async () => {
    const answer = Promise.withResolvers();
    const { outcome, question } = await ask(() => answer.promise);
    void question.answer({ code: '123456' });
    question.cancel();
    answer.resolve('codes that are shown once');
    expect(await outcome).toBe('codes that are shown once');
  });

  it('does nothing with a proof that comes after it was closed', async () => {
    const work = vi.fn();
    const { outcome, question } = await ask(work);
    question.cancel();
    await question.answer({ code: '123456' });
    expect(await outcome).toBeInstanceOf(Cancelled);
    expect(work).not.toHaveBeenCalled();
  });
});
