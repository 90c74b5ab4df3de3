import { readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { localInstallation, printed } from '../support/command-line.ts';

const statusOf = async (client) => (await client.get('/api/auth/session')).status;

describe('postern start', () => {
  it('prints a working password and URLs once, and keeps data across kill -9', async () => {
    const { start, folder } = localInstallation();
    const first = await start();
    const password = printed(first.output.stdout, 'Password');
    const radarr = new URL(printed(first.output.stdout, 'Radarr'));
    const guest = await first.signIn(password);
    await guest.post('/api/request', { media_type: 'movie', tmdb_id: 603, title: 'The Matrix' });
    await first.stop('SIGKILL');

    const second = await start();
    expect(await statusOf(second.client(guest.token))).toBe(200);
    const feed = await second.client().get(radarr.pathname + radarr.search);
    expect(feed.body).toEqual([{ id: 603, title: 'The Matrix' }]);
    expect(second.output.stdout).not.toContain(password);
    expect(second.output.stdout).not.toContain(radarr.search);
    expect(statSync(join(folder, 'root-secret')).mode & 0o777).toBe(0o600);
    expect(await second.stop()).toMatchObject({ code: 0, stderr: '' });
  });

  it('names a busy port and a locked folder, and guards its database', async () => {
    const { start, run, folder } = localInstallation();
    const server = await start();
    const { port } = new URL(server.url);

    const busy = await localInstallation().run(['start'], { variables: { PORT: port } });
    expect(busy).toMatchObject({ code: 1, stderr: expect.stringMatching(/^Port \d+ is already/) });
    const locked = await run(['start']);
    expect(locked).toMatchObject({ code: 1, stderr: expect.stringMatching(/^The data.*locked/) });

    const { endpoint } = JSON.parse(readFileSync(join(folder, 'running.json'), 'utf8'));
    const stranger = await fetch(endpoint, {
      method: 'POST',
      headers: {
        authorization: 'AWS4-HMAC-SHA256 Credential=guess/x',
        origin: 'https://a.example',
      },
    });
    expect(stranger.status).toBe(403);
    expect((await server.client().get('/api/health')).status).toBe(200);
  });

  it('ends tokens when a variable brings a new password, and prints neither', async () => {
    const { start } = localInstallation();
    const APP_SECRET_KEY = 'a signing key for tests';
    const startWith = (PRESHARED_PASSWORD) => start({ PRESHARED_PASSWORD, APP_SECRET_KEY });

    const first = await startWith('the first password');
    const { token } = await first.signIn('the first password');
    await first.stop();
    const same = await startWith('the first password');
    expect(await statusOf(same.client(token))).toBe(200);
    await same.stop();
    const changed = await startWith('the second password');
    expect(await statusOf(changed.client(token))).toBe(401);
    expect(await statusOf(await changed.signIn('the second password'))).toBe(200);
    expect(first.output.stdout + changed.output.stdout).not.toMatch(/first|second|signing key/);
  });

  it('stops when the root secret does not belong to the database', async () => {
    const { run, folder } = localInstallation();
    await run(['init']);
    rmSync(join(folder, 'root-secret'));
    expect(await run(['start'])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('Restore that file'),
    });
  });

  it.each([
    [{ PORT: 'eighty' }, /^PORT must be a number/],
    [{ POSTERN_ORIGIN: 'example.com/auth' }, /^POSTERN_ORIGIN must be an origin/],
    [{ POSTERN_TRUSTED_PROXIES: '10.0.0.0/8, nginx' }, /POSTERN_TRUSTED_PROXIES.*"nginx"/],
    [{ DYNAMODB_ENDPOINT: 'http://127.0.0.1:1' }, /^The DynamoDB at .* cannot be used/],
  ])('explains what is wrong with %j', async (variables, message) => {
    const result = await localInstallation().run(['start'], { variables });
    expect(result).toMatchObject({ code: 1, stderr: expect.stringMatching(message) });
  });
});
