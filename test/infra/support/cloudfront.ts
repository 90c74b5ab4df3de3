import { runInNewContext } from 'node:vm';
import { isLike } from './iam.ts';

export function distributionOf(deployment) {
  return deployment.only('CloudFront::Distribution').Properties.DistributionConfig;
}

/**
 * What the synthesised distribution would ask of which origin: it picks the behaviour, runs that
 * behaviour's function, and adds the origin's own headers.
 */
export function throughCloudFront(deployment, { path, headers = {}, address = '203.0.113.7' }) {
  const { CacheBehaviors, DefaultCacheBehavior, Origins } = distributionOf(deployment);
  const behavior =
    CacheBehaviors.find(({ PathPattern }) => isLike(PathPattern, path)) ?? DefaultCacheBehavior;
  const origin = Origins.find(({ Id }) => Id === behavior.TargetOriginId);

  let request = { uri: path, headers: mapValues(headers, (value) => ({ value })) };
  for (const { EventType, FunctionARN } of behavior.FunctionAssociations ?? []) {
    if (EventType !== 'viewer-request') throw new Error(`${EventType} is not modelled`);
    const { FunctionCode } = deployment.named(FunctionARN).Properties;
    const event = { request, viewer: { ip: address } };
    request = runInNewContext(`${FunctionCode}; handler(event)`, { event });
  }

  const added = (origin.OriginCustomHeaders ?? []).map((h) => [h.HeaderName, h.HeaderValue]);
  return {
    behavior,
    origin,
    path: request.uri,
    headers: { ...mapValues(request.headers, ({ value }) => value), ...Object.fromEntries(added) },
  };
}

function mapValues(object, change) {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));
}
