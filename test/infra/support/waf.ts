import { posix } from 'node:path';

const LOCAL_URL = /https?:\/\/(localhost|169\.254\.169\.254)/;

/**
 * A rough likeness of the managed rules that matter here: rule, label and what sets it off. AWS
 * publishes the names and labels but not the patterns.
 */
const managedGroups = {
  AWSManagedRulesAmazonIpReputationList: [
    ['AWSManagedIPReputationList', 'amazon-ip-list:AWSManagedIPReputationList', (r) => r.isListed],
  ],
  AWSManagedRulesKnownBadInputsRuleSet: [
    ['Log4JRCE_BODY', 'known-bad-inputs:Log4JRCE_Body', (r) => /jndi:|\$\{/.test(r.body)],
  ],
  AWSManagedRulesCommonRuleSet: [
    ['NoUserAgent_HEADER', 'core-rule-set:NoUserAgent_Header', (r) => !r.userAgent],
    ['SizeRestrictions_BODY', 'core-rule-set:SizeRestrictions_Body', (r) => r.body.length > 8192],
    ['EC2MetaDataSSRF_BODY', 'core-rule-set:EC2MetaDataSSRF_Body', (r) => LOCAL_URL.test(r.body)],
    ['GenericLFI_URIPATH', 'core-rule-set:GenericLFI_URIPath', (r) => r.path.includes('../')],
    ['GenericLFI_BODY', 'core-rule-set:GenericLFI_Body', (r) => r.body.includes('../')],
    ['GenericRFI_BODY', 'core-rule-set:GenericRFI_Body', (r) => /:\/\/(\d+\.){3}\d+/.test(r.body)],
    ['CrossSiteScripting_BODY', 'core-rule-set:CrossSiteScripting_Body', (r) => /<\w/.test(r.body)],
  ],
};

const transformations = {
  NONE: (text) => text,
  URL_DECODE: decodeURIComponent,
  NORMALIZE_PATH: posix.normalize,
};

/**
 * The rule of a synthesised web ACL that blocks a request, or "allowed". `count` is how many such
 * requests the address has made within the rate rules' window.
 */
export function judge(webAcl, given) {
  const request = { body: '', userAgent: 'Mozilla/5.0', count: 1, labels: [], ...given };
  for (const rule of webAcl.Rules.toSorted((a, b) => a.Priority - b.Priority)) {
    const group = rule.Statement.ManagedRuleGroupStatement;
    if (group) {
      const blocker = runGroup(group, request);
      if (blocker && rule.OverrideAction.None) return blocker;
    } else if (matches(rule.Statement, request)) {
      if (rule.Action.Block) return rule.Name;
      if (rule.Action.Allow) return 'allowed';
    }
  }
  return webAcl.DefaultAction.Allow ? 'allowed' : 'default action';
}

function runGroup({ Name, ScopeDownStatement, RuleActionOverrides = [] }, request) {
  const rules = managedGroups[Name];
  const unknown = RuleActionOverrides.find(
    (override) => !rules.some(([id]) => id === override.Name),
  );
  if (unknown) throw new Error(`${Name} has no rule ${unknown.Name}`);
  if (ScopeDownStatement && !matches(ScopeDownStatement, request)) return undefined;

  for (const [id, label, isSetOff] of rules) {
    if (!isSetOff(request)) continue;
    request.labels.push(`awswaf:managed:aws:${label}`);
    if (!RuleActionOverrides.find((override) => override.Name === id)?.ActionToUse.Count) return id;
  }
  return undefined;
}

function matches(statement, request) {
  const [[kind, inner]] = Object.entries(statement);
  const holds = (part) => matches(part, request);
  switch (kind) {
    case 'AndStatement':
      return inner.Statements.every(holds);
    case 'OrStatement':
      return inner.Statements.some(holds);
    case 'NotStatement':
      return !holds(inner.Statement);
    case 'LabelMatchStatement':
      return request.labels.includes(inner.Key);
    case 'RateBasedStatement':
      return (
        request.count > inner.Limit &&
        (!inner.ScopeDownStatement || holds(inner.ScopeDownStatement))
      );
    case 'ByteMatchStatement':
      return matchesPath(inner, request.path);
    case 'RegexMatchStatement':
      return new RegExp(inner.RegexString).test(pathAsSeen(inner, request.path));
    default:
      throw new Error(`${kind} is not modelled`);
  }
}

function matchesPath({ PositionalConstraint, SearchString, ...statement }, path) {
  const seen = pathAsSeen(statement, path);
  const outcomes = { EXACTLY: seen === SearchString, STARTS_WITH: seen.startsWith(SearchString) };
  return outcomes[PositionalConstraint];
}

function pathAsSeen({ FieldToMatch, TextTransformations }, path) {
  if (!FieldToMatch.UriPath) throw new Error('Only the path is modelled');
  return TextTransformations.reduce((text, { Type }) => transformations[Type](text), path);
}
