import { describe, expect, it } from 'vitest';
import { allRoutes } from '../../shared/routes/index.ts';
import { distributionOf } from './support/cloudfront.ts';
import { deploy } from './support/deployment.ts';
import { judge } from './support/waf.ts';

const guarded = await deploy('guarded');
const full = await deploy('full');
const webAcl = guarded.only('WAFv2::WebACL').Properties;

/** A large JPEG with an XMP block, and by chance every byte sequence that a body rule looks for. */
const POSTER = `--b\r\n\r\n\xff\xd8\xff<x:xmpmeta>../jndi: http://localhost http://10.0.0.2${'\xff'.repeat(200_000)}`;
const signInFrom = (origin) => JSON.stringify({ origin, timestamp: 1, hash: 'ab', name: 'Zoë' });

describe('WAF', () => {
  it('guards the distribution from us-east-1 when the app is elsewhere', () => {
    const { Arn, Properties } = full.only('WAFv2::WebACL');
    expect(Properties.Scope).toBe('CLOUDFRONT');
    expect(Arn).toContain(':us-east-1:');
    expect(distributionOf(full).WebACLId).toBe(Arn);
  });

  it('is off unless it is asked for', async () => {
    expect(distributionOf(await deploy('plain')).WebACLId).toBeUndefined();
  });

  it.each([
    ['a Plex event with a poster', { path: '/webhook/plex', body: POSTER }],
    [
      'a library sync from a script',
      { path: '/sync/library', body: '{"title":"<Untitled> ../"},'.repeat(1000), userAgent: '' },
    ],
    [
      'a sign-in from localhost',
      { path: '/api/auth/verify', body: signInFrom('http://localhost') },
    ],
    [
      'a sign-in from the LAN',
      { path: '/api/auth/verify', body: signInFrom('http://10.0.0.2:81') },
    ],
    ['a feed reader with no user agent', { path: '/list/radarr', userAgent: '' }],
    ['a large body, for the route to judge', { path: '/api/request', body: 'x'.repeat(60_000) }],
  ])('lets through %s', (_, request) => {
    expect(judge(webAcl, request)).toBe('allowed');
  });

  it.each([
    ['/api/request', '<script>', 'CrossSiteScripting_BODY'],
    ['/api/auth/verify', '<script>', 'CrossSiteScripting_BODY'],
    ['/api/search', '../../etc/passwd', 'GenericLFI_BODY'],
    ['/api/auth/verify', 'jndi:ldap', 'Log4JRCE_BODY'],
    ['/api/request', 'http://localhost/', 'LocalUrlOutsideSignIn'],
    ['/api/request', 'http://10.0.0.2/', 'LocalUrlOutsideSignIn'],
    ['/api/auth/%2e%2e/request', 'http://localhost/', 'LocalUrlOutsideSignIn'],
    ['/webhook/plex/../../api/request', '', 'GenericLFI_URIPATH'],
    ['/webhook/plex2', '<script>', 'CrossSiteScripting_BODY'],
  ])('still blocks %s with the body "%s"', (path, body, rule) => {
    expect(judge(webAcl, { path, body })).toBe(rule);
  });

  it('spares the bodies of the webhooks and of no other route', () => {
    const spared = allRoutes.filter(
      ({ path }) => judge(webAcl, { path, body: POSTER }) === 'allowed',
    );
    expect(spared.map(({ path }) => path)).toEqual(['/webhook/plex', '/sync/library']);
  });

  it('holds the webhooks to the reputation list and the rate limit', () => {
    const path = '/webhook/plex';
    expect(judge(webAcl, { path, isListed: true })).toBe('AWSManagedIPReputationList');
    expect(judge(webAcl, { path, count: 2001 })).toBe('SiteRate');
  });

  it.each([
    ['/api/auth/verify', 100, 'allowed'],
    ['/api/auth/verify', 101, 'AuthRate'],
    ['/api//%61uth/verify', 101, 'AuthRate'],
    ['/sync/library', 2000, 'allowed'],
    ['/', 2001, 'SiteRate'],
  ])('judges %s at %i requests in five minutes: %s', (path, count, verdict) => {
    expect(judge(webAcl, { path, count })).toBe(verdict);
  });

  it('takes both limits from the options, for each address over five minutes', () => {
    const { Rules } = full.only('WAFv2::WebACL').Properties;
    expect(Rules.flatMap(({ Statement }) => Statement.RateBasedStatement ?? [])).toMatchObject(
      [40, 900].map((Limit) => ({ Limit, AggregateKeyType: 'IP', EvaluationWindowSec: 300 })),
    );
  });

  it('answers a rate limit with 429 and problem JSON', () => {
    const { CustomResponse } = webAcl.Rules.find(({ Name }) => Name === 'AuthRate').Action.Block;
    expect(CustomResponse).toMatchObject({
      ResponseCode: 429,
      ResponseHeaders: [{ Name: 'Retry-After', Value: '300' }],
    });
    const { Content } = webAcl.CustomResponseBodies[CustomResponse.CustomResponseBodyKey];
    expect(JSON.parse(Content)).toMatchObject({ status: 429, code: 'rate_limited' });
  });

  it('neither samples nor logs requests, whose URLs hold tokens', () => {
    for (const { VisibilityConfig } of [webAcl, ...webAcl.Rules]) {
      expect(VisibilityConfig.SampledRequestsEnabled).toBe(false);
    }
    expect(guarded.ofType('WAFv2::LoggingConfiguration')).toEqual([]);
  });
});
