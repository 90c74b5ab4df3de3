import { PutCommand } from '@aws-sdk/lib-dynamodb';
import { describe, expect, it } from 'vitest';
import { generateMissingSettings } from '../../shared/settings/change-settings.ts';
import { connect } from '../../shared/storage/connection.ts';
import { times } from '../support/http-client.ts';
import { FEED_TOKEN, ownPostern } from '../support/postern.ts';

describe('with the database down', () => {
  it('sign-in, sessions, feeds and health answer 503, and recover by themselves', async () => {
    const postern = await ownPostern();
    const guest = await postern.guest();
    const statuses = async () => {
      const answers = await Promise.all([
        postern.client().post('/api/auth/verify', { ...postern.proof(), name: 'Ana' }),
        guest.get('/api/auth/session'),
        guest.get(`/list/radarr?token=${FEED_TOKEN}`),
        guest.get(`/list/sonarr?token=${FEED_TOKEN}`),
        guest.get('/api/health'),
      ]);
      return answers.map(({ status }) => status);
    };
    postern.database.takeDown();
    expect(await statuses()).toEqual(Array(5).fill(503));
    postern.database.restore();
    expect(await statuses()).toEqual(Array(5).fill(200));
  });
});

describe('keys that DynamoDB leaves unprocessed', () => {
  const unprocessed = ({ input }) => ({ answer: { UnprocessedKeys: input.RequestItems } });

  it('are asked for again', async () => {
    const postern = await ownPostern();
    const guest = await postern.guest();
    let reads = 0;
    postern.database.interfere((call) => (reads++ === 0 ? unprocessed(call) : undefined));
    expect((await guest.get('/api/auth/session')).status).toBe(200);
  });

  it('never pass for missing, which would make a feed public', async () => {
    const postern = await ownPostern();
    postern.database.interfere((call) => call.input.RequestItems && unprocessed(call));
    expect((await postern.client().get('/list/radarr')).status).toBe(503);
  });
});

describe('stored data', () => {
  async function overwriteSettings(postern, change) {
    const { client, tableNames } = connect(postern.host.database);
    const stored = (await postern.storedItems('accounts')).find(({ pk }) => pk === 'settings');
    await client.send(new PutCommand({ TableName: tableNames.accounts, Item: change(stored) }));
  }

  it('from a newer release is refused and not guessed at', async () => {
    const postern = await ownPostern();
    await overwriteSettings(postern, (item) => ({ ...item, v: 2 }));
    const { body } = await postern.client().get(`/list/radarr?token=${FEED_TOKEN}`);
    expect(body).toMatchObject({ status: 503, detail: expect.stringContaining('newer release') });
  });

  it('that was sealed for one setting does not open as another', async () => {
    const postern = await ownPostern();
    await overwriteSettings(postern, (item) => ({
      ...item,
      values: { ...item.values, 'household.password': item.values['feeds.token'] },
    }));
    const attempt = { ...postern.proof(FEED_TOKEN), name: 'Eve' };
    const { body } = await postern.client().post('/api/auth/verify', attempt);
    expect(body.code).toBe('keys_unavailable');
  });

  it('gets one set of secrets when first runs race', async () => {
    const postern = await ownPostern();
    await overwriteSettings(postern, (item) => ({ ...item, values: {} }));
    const generated = await times(8, () => generateMissingSettings(postern.context()));
    expect(generated.filter((names) => names.length > 0)).toHaveLength(1);
  });
});
