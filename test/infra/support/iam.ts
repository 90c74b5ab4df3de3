/** IAM's and CloudFront's wildcards: `*` is any text and `?` any character. */
export function isLike(pattern, text) {
  const source = RegExp.escape(pattern).replaceAll('\\*', '.*').replaceAll('\\?', '.');
  return new RegExp(`^${source}$`, 's').test(text);
}

/**
 * A function's policy as a flat list of `{action, resource, partitions?, from?}`. It throws at
 * anything that it could not judge, so that no grant passes by being overlooked.
 */
export function grantsOf(deployment, lambda) {
  const role = deployment.named(lambda.Properties.Role);
  const { ManagedPolicyArns, Policies = [] } = role.Properties;
  if (ManagedPolicyArns) throw new Error(`${role.id} has a managed policy`);

  const attached = [...deployment.ofType('IAM::Policy'), ...deployment.ofType('IAM::ManagedPolicy')]
    .map(({ Properties }) => Properties)
    .filter(({ Roles }) => Roles?.includes(role.Ref));
  return [...Policies, ...attached].flatMap(({ PolicyDocument }) =>
    PolicyDocument.Statement.flatMap(flatten),
  );
}

export function flatten(statement) {
  const { Effect, Action, Resource, Condition, ...rest } = statement;
  const partitions = Condition?.['ForAllValues:StringLike']?.['dynamodb:LeadingKeys'];
  const from = Condition?.StringEquals?.['ses:FromAddress'];
  const understood =
    (partitions && { 'ForAllValues:StringLike': { 'dynamodb:LeadingKeys': partitions } }) ??
    (from && { StringEquals: { 'ses:FromAddress': from } });
  if (
    Effect !== 'Allow' ||
    Object.keys(rest).length > 0 ||
    JSON.stringify(Condition) !== JSON.stringify(understood)
  ) {
    throw new Error(`Cannot judge ${JSON.stringify(statement)}`);
  }
  return [Action]
    .flat()
    .flatMap((action) =>
      [Resource].flat().map((resource) => ({ action, resource, partitions, from })),
    );
}

/** `call` is `{action, resource, partitions?, from?}`, with the keys or the sender that it names. */
export function allows(grant, call) {
  const isNamed = (key) => grant.partitions.some((pattern) => isLike(pattern, key));
  return (
    isLike(grant.action, call.action) &&
    isLike(grant.resource, call.resource) &&
    (!grant.from || grant.from === call.from) &&
    (!grant.partitions || (call.partitions ?? []).every(isNamed))
  );
}

/** The grants that no call needed, one for each partition. A wildcard action is never needed. */
export function unusedGrants(grants, calls) {
  return grants.flatMap((grant) => {
    const served = calls.filter((call) => call.action === grant.action && allows(grant, call));
    if (served.length === 0) return [grant];
    const keys = served.flatMap((call) => call.partitions ?? []);
    return (grant.partitions ?? [])
      .filter((pattern) => !keys.some((key) => isLike(pattern, key)))
      .map((pattern) => ({ ...grant, partitions: [pattern] }));
  });
}
