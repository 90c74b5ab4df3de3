// Importing the package itself on first use would bundle every one of its commands.
export { SESv2Client, SendEmailCommand } from '@aws-sdk/client-sesv2';
