import type { IDistribution } from 'aws-cdk-lib/aws-cloudfront';
import { AaaaRecord, ARecord, HostedZone, RecordTarget } from 'aws-cdk-lib/aws-route53';
import { CloudFrontTarget } from 'aws-cdk-lib/aws-route53-targets';
import type { Construct } from 'constructs';

export interface DnsRecordsProps {
  domainName: string;
  hostedZoneId: string;
  distribution: IDistribution;
}

/** Points the custom domain at the distribution, for IPv4 and IPv6. */
export function addDnsRecords(scope: Construct, props: DnsRecordsProps): void {
  const { domainName, hostedZoneId, distribution } = props;
  // The CDK uses a zone's name only to complete a record's, so the real one need not be looked up.
  const zone = HostedZone.fromHostedZoneAttributes(scope, 'Zone', {
    hostedZoneId,
    zoneName: domainName,
  });
  const target = RecordTarget.fromAlias(new CloudFrontTarget(distribution));
  new ARecord(scope, 'Ipv4Record', { zone, target });
  new AaaaRecord(scope, 'Ipv6Record', { zone, target });
}
