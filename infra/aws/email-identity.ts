import { PublicHostedZone } from 'aws-cdk-lib/aws-route53';
import { EmailIdentity, Identity } from 'aws-cdk-lib/aws-ses';
import type { Construct } from 'constructs';
import { type EmailOptions, senderDomain } from './email-options.ts';

/**
 * What proves to SES that the owner may send as the sender. SES mails an address a link to open,
 * and verifies a domain by itself once it sees the DKIM records. The deployment waits for neither.
 */
export function addEmailIdentity(
  scope: Construct,
  { from, identity }: EmailOptions,
  hostedZoneId: string | undefined,
): void {
  if (identity === 'existing') return;

  // The CDK names the identity after the zone, and writes the DKIM records with their full names.
  const zone =
    identity === 'domain' && hostedZoneId
      ? PublicHostedZone.fromPublicHostedZoneAttributes(scope, 'EmailZone', {
          hostedZoneId,
          zoneName: senderDomain(from),
        })
      : undefined;
  new EmailIdentity(scope, 'EmailIdentity', {
    identity: zone ? Identity.publicHostedZone(zone) : Identity.email(from),
  });
}
