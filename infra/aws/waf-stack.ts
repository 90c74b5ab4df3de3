import { Stack, type StackProps } from 'aws-cdk-lib';
import { CfnWebACL } from 'aws-cdk-lib/aws-wafv2';
import type { Construct } from 'constructs';
import type { WafOptions } from './options.ts';
import { responseBodies, wafRules } from './waf-rules.ts';

export interface WafStackProps extends StackProps {
  limits: WafOptions;
}

/** WAF cannot attach to an HTTP API, so it guards the distribution in front of it. */
export class WafStack extends Stack {
  readonly webAclArn: string;

  constructor(scope: Construct, id: string, props: WafStackProps) {
    super(scope, id, { description: 'Postern: the web application firewall', ...props });

    const webAcl = new CfnWebACL(this, 'WebAcl', {
      scope: 'CLOUDFRONT',
      defaultAction: { allow: {} },
      customResponseBodies: responseBodies,
      visibilityConfig: countsOnly(this.stackName),
      rules: wafRules(props.limits).map((rule, priority) => ({
        ...rule,
        priority,
        visibilityConfig: countsOnly(rule.name),
      })),
    });
    this.webAclArn = webAcl.attrArn;
  }
}

/** A sampled request shows its URL and headers, tokens included. So would WAF's logs. */
function countsOnly(metricName: string): CfnWebACL.VisibilityConfigProperty {
  return { metricName, cloudWatchMetricsEnabled: true, sampledRequestsEnabled: false };
}
