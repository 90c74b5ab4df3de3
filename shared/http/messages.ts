import type { APIGatewayProxyEventV2 } from 'aws-lambda';

/** API Gateway's payload, version 2. Header names are in lower case. */
export type HttpEvent = APIGatewayProxyEventV2;

export interface HttpResult {
  statusCode: number;
  headers: Record<string, string>;
  cookies?: string[];
  body: string;
  isBase64Encoded?: boolean;
}

export function jsonResult(value: unknown): HttpResult {
  return {
    statusCode: 200,
    headers: { 'content-type': 'application/json; charset=utf-8' },
    body: JSON.stringify(value),
  };
}
