import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { EDGE_SECRET_HEADER } from '../../shared/http/edge.ts';
import { API_CSP, PAGE_CSP, securityHeaders } from '../../shared/http/security-headers.ts';
import { allRoutes } from '../../shared/routes/index.ts';
import { apiHost } from './support/api-gateway.ts';
import { distributionOf, throughCloudFront } from './support/cloudfront.ts';
import { deploy } from './support/deployment.ts';
import { isLike } from './support/iam.ts';
import { CERTIFICATE_ARN } from './support/synthesize.ts';

const CACHING_DISABLED = '4135ea2d-6df8-44a3-9df3-4b5a84be39ad';
const ALL_VIEWER_EXCEPT_HOST_HEADER = 'b689b0a8-53d0-40ab-baf2-68738e2966ac';

const full = await deploy('full');
const plain = await deploy('plain');
const bucket = plain.only('S3::Bucket');
const visit = (path, more) => throughCloudFront(plain, { path, ...more });

describe('the way to the API', () => {
  it.each(allRoutes)('passes $method $path on, whole and uncached', ({ method, path }) => {
    const sent = visit(path);
    expect(sent.path).toBe(path);
    expect(sent.origin).toMatchObject({
      DomainName: apiHost(plain),
      CustomOriginConfig: { OriginProtocolPolicy: 'https-only' },
    });
    expect(sent.behavior).toMatchObject({
      AllowedMethods: expect.arrayContaining([method, 'OPTIONS']),
      CachePolicyId: CACHING_DISABLED,
      OriginRequestPolicyId: ALL_VIEWER_EXCEPT_HOST_HEADER,
      ViewerProtocolPolicy: 'https-only',
    });
  });

  it("leaves the API's errors as they are", () => {
    expect(distributionOf(plain).CustomErrorResponses).toBeUndefined();
    expect(visit('/api/no/such/route').path).toBe('/api/no/such/route');
  });

  it('overwrites the address that a visitor claims, and adds no header that CloudFront refuses', () => {
    const headers = { 'x-viewer-ip': '192.0.2.1', authorization: 'Bearer x' };
    expect(visit('/api/auth/verify', { headers, address: '2001:db8::7' }).headers).toEqual({
      'x-viewer-ip': '2001:db8::7',
      authorization: 'Bearer x',
      [EDGE_SECRET_HEADER]: expect.any(String),
    });
  });

  it('sends the edge secret by a dynamic reference, and never the root secret', () => {
    const edgeSecret =
      plain.functions.auth.Properties.Environment.Variables.POSTERN_EDGE_SECRET_ARN;
    expect(visit('/api/health').headers[EDGE_SECRET_HEADER]).toBe(
      plain.secretValues.get(edgeSecret),
    );
    expect(JSON.stringify(plain.resources)).not.toContain(
      plain.secretValues.get(plain.outputs.RootSecretArn),
    );
  });

  it('keeps no access log, in which the tokens of URLs would appear', () => {
    expect(JSON.stringify(distributionOf(full))).not.toMatch(/Logging|RealtimeLog/);
    expect(full.ofType('Logs::DeliverySource')).toEqual([]);
    expect(full.only('ApiGatewayV2::Stage').Properties.AccessLogSettings).toBeUndefined();
  });
});

describe('the site', () => {
  it.each([
    ['/', '/index.html'],
    ['/requests', '/index.html'],
    ['/requests/', '/index.html'],
    ['/v1.2/users', '/index.html'],
    ['/apiary', '/index.html'],
    ['/.', '/index.html'],
    ['/List/radarr', '/List/radarr'],
    ['/assets/index-B1a2c3.js', '/assets/index-B1a2c3.js'],
    ['/trending-all-pt-BR.json', '/trending-all-pt-BR.json'],
  ])('answers %s from %s', (path, file) => {
    expect(visit(path)).toMatchObject({
      path: file,
      origin: { DomainName: bucket.RegionalDomainName },
      behavior: { ViewerProtocolPolicy: 'redirect-to-https' },
    });
  });

  it('is a private bucket that only this distribution may read and list', () => {
    expect(Object.values(bucket.Properties.PublicAccessBlockConfiguration)).toEqual(
      Array(4).fill(true),
    );
    expect(visit('/').origin.OriginAccessControlId).toBe(
      plain.only('CloudFront::OriginAccessControl').Id,
    );
    const { Statement } = plain.only('S3::BucketPolicy').Properties.PolicyDocument;
    const distribution = plain.only('CloudFront::Distribution').Ref;
    expect(Statement.filter(({ Principal }) => Principal.Service)).toMatchObject([
      {
        Action: ['s3:GetObject', 's3:ListBucket'],
        Condition: { StringEquals: { 'AWS:SourceArn': expect.stringContaining(distribution) } },
      },
    ]);
  });

  it.each([
    ['/', PAGE_CSP],
    ['/api/health', API_CSP],
  ])('sends the same security headers for %s as a local run does', (path, csp) => {
    const policy = plain.named(visit(path).behavior.ResponseHeadersPolicyId);
    const { SecurityHeadersConfig: set, CustomHeadersConfig } =
      policy.Properties.ResponseHeadersPolicyConfig;
    expect({
      'content-security-policy': set.ContentSecurityPolicy.ContentSecurityPolicy,
      'x-content-type-options': set.ContentTypeOptions && 'nosniff',
      'x-frame-options': set.FrameOptions.FrameOption,
      'referrer-policy': set.ReferrerPolicy.ReferrerPolicy,
      'strict-transport-security': `max-age=${set.StrictTransportSecurity.AccessControlMaxAgeSec}`,
    }).toEqual(securityHeaders(plain.outputs.Url, csp));
    expect(CustomHeadersConfig).toBeUndefined();
    expect(csp.length).toBeLessThanOrEqual(1783);
  });

  it('lets pages run WebAssembly', () => {
    const policy = plain.named(visit('/').behavior.ResponseHeadersPolicyId);
    expect(JSON.stringify(policy.Properties)).toContain("'wasm-unsafe-eval'");
  });

  it('has CloudFront names that are short enough, and unique to the installation and region', () => {
    const declared = full.resources.filter(({ Type }) => Type.startsWith('AWS::CloudFront::'));
    const names = [...JSON.stringify(declared).matchAll(/"Name":"(.*?)"/g)].map(([, name]) => name);
    expect(names).toHaveLength(declared.length - 1);
    for (const name of names) {
      expect(name).toContain(`${full.appStack}-eu-west-1-`);
      expect(name.replace('eu-west-1', 'ap-southeast-1')).toMatch(/^[\w-]{1,64}$/);
    }
  });
});

describe('uploading the web app', () => {
  const uploads = plain.resources.filter(({ Type }) => Type === 'Custom::CDKBucketDeployment');

  /** As in `aws s3 sync`, to which the exclusions are given first. */
  function uploadsOf(file) {
    const isIn = (patterns = []) => patterns.some((pattern) => isLike(pattern, file));
    return uploads.filter(
      ({ Properties }) => isIn(Properties.Include) || !isIn(Properties.Exclude),
    );
  }

  it.each([
    ['index.html', 'no-cache'],
    ['favicon.svg', 'no-cache'],
    ['assets/index-B1a2c3.js', 'public, max-age=31536000, immutable'],
  ])('stores %s with "%s"', (file, cacheControl) => {
    expect(uploadsOf(file)).toMatchObject([
      { Properties: { SystemMetadata: { 'cache-control': cacheControl } } },
    ]);
  });

  it('uploads the built page, after the scripts that it names', () => {
    const [pages] = uploadsOf('index.html');
    const folder = plain.assetFolder(pages.Properties.SourceObjectKeys[0]);
    expect(existsSync(join(folder, 'index.html'))).toBe(true);
    expect(pages.DependsOn).toContain(uploadsOf('assets/index.js')[0].id);
  });

  it('deletes no old chunk or trending file, and waits for no invalidation', () => {
    expect(uploads.map(({ Properties }) => [Properties.Prune, Properties.DistributionId])).toEqual([
      [false, undefined],
      [false, undefined],
    ]);
  });
});

describe('a custom domain', () => {
  it('gets a certificate and both records through the hosted zone', () => {
    const certificate = full.only('CertificateManager::Certificate');
    expect(certificate.Properties.DomainValidationOptions).toEqual([
      { DomainName: 'auth.example.com', HostedZoneId: 'Z0123456789ABC' },
    ]);
    expect(distributionOf(full)).toMatchObject({
      Aliases: ['auth.example.com'],
      ViewerCertificate: {
        AcmCertificateArn: certificate.Ref,
        MinimumProtocolVersion: 'TLSv1.2_2021',
      },
    });
    const records = full.ofType('Route53::RecordSet').map(({ Properties }) => Properties);
    expect(records.filter(({ AliasTarget }) => AliasTarget)).toMatchObject(
      ['A', 'AAAA'].map((Type) => ({
        Type,
        Name: 'auth.example.com.',
        HostedZoneId: 'Z0123456789ABC',
        AliasTarget: { DNSName: full.outputs.DnsTarget },
      })),
    );
  });

  it('does not try to delete the old certificate while CloudFront still uses it', () => {
    expect(full.only('CertificateManager::Certificate').UpdateReplacePolicy).toBe('Retain');
  });

  it("uses the owner's certificate, and then leaves DNS to the owner", async () => {
    const guarded = await deploy('guarded');
    expect(distributionOf(guarded).ViewerCertificate.AcmCertificateArn).toBe(CERTIFICATE_ARN);
    expect(guarded.ofType('Route53::RecordSet')).toEqual([]);
  });
});
