import { expect } from 'vitest';

/** The body of an answer that must be a success. */
export async function ok(request) {
  const { status, body } = await request;
  expect(status, JSON.stringify(body)).toBe(200);
  return body;
}

export async function refusal(request) {
  return (await request).body.code;
}
