const WRITES_AT_ONCE = 16;

/** Works through many writes quickly, without opening a connection for each. */
export async function inGroups<T, R>(items: T[], work: (item: T) => Promise<R>): Promise<R[]> {
  const results: R[] = [];
  for (let start = 0; start < items.length; start += WRITES_AT_ONCE) {
    results.push(...(await Promise.all(items.slice(start, start + WRITES_AT_ONCE).map(work))));
  }
  return results;
}
