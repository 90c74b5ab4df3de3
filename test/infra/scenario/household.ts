import { expect } from 'vitest';
import { proofHash } from '../../../shared/household/proof.ts';

export const household = {
  async 'wrong guesses count against the address that CloudFront saw'({ send }, { origin }) {
    const statuses = [];
    for (let guess = 1; guess <= 6; guess++) {
      const json = await proofOf('not the password', origin);
      const headers = { 'x-viewer-ip': `192.0.2.${guess}`, 'x-forwarded-for': `192.0.2.${guess}` };
      const answer = await send('POST', '/api/auth/verify', {
        json,
        headers,
        address: '192.0.2.99',
      });
      statuses.push(answer.status);
    }
    expect(statuses).toEqual([401, 401, 401, 401, 401, 429]);
  },

  async 'a guest elsewhere signs in with the printed password'({ send }, state) {
    const json = await proofOf(state.password, state.origin);
    const { body } = await send('POST', '/api/auth/verify', { json });
    state.token = body.token;
    const session = await send('GET', '/api/auth/session', { token: state.token });
    expect(session.body.user).toMatchObject({ name: 'Zoë', role: 'guest' });
  },

  async 'a guest is kept from the accounts and from the staff routes'({ send }, { token }) {
    for (const path of ['/api/account', '/api/admin/users']) {
      expect((await send('GET', path, { token })).body.code).toBe('forbidden');
    }
  },
};

export const householdLeaving = {
  async 'signing out ends the token in every function'({ send }, { token }) {
    expect((await send('POST', '/api/auth/logout', { token })).status).toBe(200);
    expect((await send('GET', '/api/auth/session', { token })).status).toBe(401);
    expect((await send('GET', '/api/requests', { token })).status).toBe(401);
  },
};

async function proofOf(password, origin) {
  const timestamp = Math.floor(Date.now() / 1000);
  return { origin, timestamp, hash: await proofHash(password, origin, timestamp), name: 'Zoë' };
}
