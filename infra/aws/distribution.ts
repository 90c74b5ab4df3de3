import { Stack, Validations } from 'aws-cdk-lib';
import type { HttpApi } from 'aws-cdk-lib/aws-apigatewayv2';
import { Certificate } from 'aws-cdk-lib/aws-certificatemanager';
import * as cloudfront from 'aws-cdk-lib/aws-cloudfront';
import { HttpOrigin, S3BucketOrigin } from 'aws-cdk-lib/aws-cloudfront-origins';
import type { IBucket } from 'aws-cdk-lib/aws-s3';
import type { ISecret } from 'aws-cdk-lib/aws-secretsmanager';
import type { Construct } from 'constructs';
import { EDGE_SECRET_HEADER } from '../../shared/http/edge.ts';
import { API_CSP, PAGE_CSP } from '../../shared/http/security-headers.ts';
import { apiPrefixes } from '../../shared/routes/index.ts';
import { accountWideName } from './account-wide-name.ts';
import { NAME_THE_VIEWER, ROUTE_PAGES } from './edge-functions.ts';
import { addResponseHeaders } from './response-headers.ts';

export interface DistributionProps {
  api: HttpApi;
  siteBucket: IBucket;
  edgeSecret: ISecret;
  domainName?: string | undefined;
  certificateArn?: string | undefined;
  webAclArn?: string | undefined;
}

/** The one public address. Its id must never change: a new distribution has a new host name. */
export function addDistribution(
  scope: Construct,
  props: DistributionProps,
): cloudfront.Distribution {
  const { domainName, certificateArn, webAclArn } = props;
  const toApi = apiBehavior(scope, props);

  const distribution = new cloudfront.Distribution(scope, 'Distribution', {
    comment: Stack.of(scope).stackName,
    defaultBehavior: siteBehavior(scope, props),
    additionalBehaviors: Object.fromEntries(apiPrefixes.map((prefix) => [`/${prefix}/*`, toApi])),
    defaultRootObject: 'index.html',
    httpVersion: cloudfront.HttpVersion.HTTP2_AND_3,
    webAclId: webAclArn,
    domainNames: domainName ? [domainName] : undefined,
    ...(certificateArn && {
      certificate: Certificate.fromCertificateArn(scope, 'Certificate', certificateArn),
      minimumProtocolVersion: cloudfront.SecurityPolicyProtocol.TLS_V1_2_2021,
    }),
  });

  const checks = Validations.of(distribution);
  checks.acknowledge(
    { id: 'AwsSolutions-CFR1', reason: 'People sign in from wherever they are.' },
    { id: 'AwsSolutions-CFR3', reason: 'Access logs would hold the tokens of feed URLs.' },
    {
      id: 'Annotation::@aws-cdk/aws-cloudfront-origins:listBucketSecurityRisk',
      reason: 'The path "/" is sent to index.html, so it never lists the bucket.',
    },
  );
  if (!webAclArn) {
    checks.acknowledge({
      id: 'AwsSolutions-CFR2',
      reason: 'WAF costs ten times as much as everything else, so it is an option.',
    });
  }
  if (!certificateArn) {
    checks.acknowledge({
      id: 'AwsSolutions-CFR4',
      reason: 'CloudFront takes a minimum TLS version only with a custom domain.',
    });
  }
  return distribution;
}

function siteBehavior(
  scope: Construct,
  { siteBucket }: DistributionProps,
): cloudfront.BehaviorOptions {
  return {
    origin: S3BucketOrigin.withOriginAccessControl(siteBucket, {
      originAccessControl: new cloudfront.S3OriginAccessControl(scope, 'SiteAccess', {
        originAccessControlName: accountWideName(scope, 'SiteAccess'),
      }),
      // Without the right to list, S3 answers 403 instead of 404 for a file that is not there.
      originAccessLevels: [cloudfront.AccessLevel.READ, cloudfront.AccessLevel.LIST],
    }),
    viewerProtocolPolicy: cloudfront.ViewerProtocolPolicy.REDIRECT_TO_HTTPS,
    cachePolicy: cloudfront.CachePolicy.CACHING_OPTIMIZED,
    responseHeadersPolicy: addResponseHeaders(scope, 'PageHeaders', PAGE_CSP),
    functionAssociations: [onViewerRequest(scope, 'RoutePages', ROUTE_PAGES)],
  };
}

function apiBehavior(
  scope: Construct,
  { api, edgeSecret }: DistributionProps,
): cloudfront.BehaviorOptions {
  const { region, urlSuffix } = Stack.of(scope);
  return {
    origin: new HttpOrigin(`${api.apiId}.execute-api.${region}.${urlSuffix}`, {
      // A dynamic reference: CloudFormation fills the value in, and the template never holds it.
      customHeaders: { [EDGE_SECRET_HEADER]: edgeSecret.secretValue.unsafeUnwrap() },
    }),
    // A redirect would keep a URL working that sends its token in the clear every time.
    viewerProtocolPolicy: cloudfront.ViewerProtocolPolicy.HTTPS_ONLY,
    allowedMethods: cloudfront.AllowedMethods.ALLOW_ALL,
    // Only this managed pair passes on `Authorization`, cookies and the query with no caching.
    cachePolicy: cloudfront.CachePolicy.CACHING_DISABLED,
    originRequestPolicy: cloudfront.OriginRequestPolicy.ALL_VIEWER_EXCEPT_HOST_HEADER,
    responseHeadersPolicy: addResponseHeaders(scope, 'ApiHeaders', API_CSP),
    functionAssociations: [onViewerRequest(scope, 'NameViewer', NAME_THE_VIEWER)],
  };
}

function onViewerRequest(
  scope: Construct,
  id: string,
  code: string,
): cloudfront.FunctionAssociation {
  return {
    eventType: cloudfront.FunctionEventType.VIEWER_REQUEST,
    function: new cloudfront.Function(scope, id, {
      functionName: accountWideName(scope, id),
      runtime: cloudfront.FunctionRuntime.JS_2_0,
      code: cloudfront.FunctionCode.fromInline(code),
    }),
  };
}
