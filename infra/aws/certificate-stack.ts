import { CfnDeletionPolicy, Stack, type StackProps } from 'aws-cdk-lib';
import { CfnCertificate } from 'aws-cdk-lib/aws-certificatemanager';
import type { Construct } from 'constructs';

export interface CertificateStackProps extends StackProps {
  domainName: string;
  hostedZoneId: string;
}

/** The custom domain's certificate. Apart from WAF, so that either can go without the other. */
export class CertificateStack extends Stack {
  readonly certificateArn: string;

  constructor(scope: Construct, id: string, props: CertificateStackProps) {
    super(scope, id, { description: 'Postern: the certificate of the custom domain', ...props });
    const { domainName, hostedZoneId } = props;

    const certificate = new CfnCertificate(this, 'Certificate', {
      domainName,
      validationMethod: 'DNS',
      domainValidationOptions: [{ domainName, hostedZoneId }],
    });
    // When the domain changes, this stack is updated while CloudFront still uses the old
    // certificate, and ACM refuses to delete one that is in use.
    certificate.cfnOptions.updateReplacePolicy = CfnDeletionPolicy.RETAIN;
    certificate.cfnOptions.deletionPolicy = CfnDeletionPolicy.DELETE;
    this.certificateArn = certificate.ref;
  }
}
