import type { Construct } from 'constructs';
import type { Build } from '../build/layout.ts';
import { AppStack } from './app-stack.ts';
import { CertificateStack } from './certificate-stack.ts';
import { DataStack } from './data-stack.ts';
import type { Options } from './options.ts';
import { DEFAULT_STACK_NAME } from './outputs.ts';
import { WafStack } from './waf-stack.ts';

/** CloudFront takes web ACLs and certificates from this region alone. */
const CLOUDFRONT_REGION = 'us-east-1';

export interface InstallationProps {
  options: Options;
  region: string;
  build: Build;
}

/**
 * The stacks of one installation. None names an account or looks anything up, so synthesis needs
 * no credentials. cdk.json makes the references between them weak: an export could not be changed
 * or removed while the app stack used it, which would block turning WAF off or dropping a table.
 */
export function addInstallation(scope: Construct, props: InstallationProps): AppStack {
  const { options, region, build } = props;
  const { name, domain, waf } = options;

  // The hyphen keeps an installation called "data" from taking the name of the first one's stack.
  const stackName = (part: string) => `${DEFAULT_STACK_NAME}${part}${name ? `-${name}` : ''}`;
  // Installations of every region meet in us-east-1, where they must not update each other's stack.
  const edgeStackName = (part: string) => `${stackName(part)}-${region}`;
  const edge = { env: { region: CLOUDFRONT_REGION } };

  const data = new DataStack(scope, stackName('Data'), { env: { region } });
  const firewall = waf && new WafStack(scope, edgeStackName('Waf'), { ...edge, limits: waf });
  const issued =
    domain?.hostedZoneId && !domain.certificateArn
      ? new CertificateStack(scope, edgeStackName('Certificate'), {
          ...edge,
          domainName: domain.name,
          hostedZoneId: domain.hostedZoneId,
        })
      : undefined;

  return new AppStack(scope, stackName(''), {
    env: { region },
    options,
    build,
    data,
    webAclArn: firewall?.webAclArn,
    certificateArn: issued?.certificateArn ?? domain?.certificateArn,
  });
}
