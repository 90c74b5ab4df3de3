import { expect } from 'vitest';

/** Looks in every request of these pages and their workers, and in their cookies and storage. */
export async function expectNoTraceOf(passwords, ...pages) {
  const requests = pages.flatMap((page) => page.sent);
  const traffic = await Promise.all(
    requests.map(async (request) => [
      request.url(),
      request.postData(),
      await request.allHeaders(),
    ]),
  );
  const stored = await Promise.all(pages.map((page) => page.context().storageState()));
  const everything = JSON.stringify([traffic, stored]);

  for (const password of passwords) {
    const bytes = Buffer.from(password);
    // A shorter word could turn up in random base64.
    const words = password.split(' ').filter((word) => word.length >= 6);
    const encoded = ['base64', 'base64url', 'hex'].map((encoding) => bytes.toString(encoding));
    for (const trace of [password, encodeURIComponent(password), ...words, ...encoded]) {
      expect(everything).not.toContain(trace);
    }
  }
}
