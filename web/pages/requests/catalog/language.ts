/** The offered language that the person reads best, or else the first on offer. */
export function pickLanguage(offered: string[], preferred: readonly string[]): string {
  for (const wanted of preferred) {
    const match =
      offered.find((tag) => tag.toLowerCase() === wanted.toLowerCase()) ??
      offered.find((tag) => baseOf(tag) === baseOf(wanted));
    if (match) return match;
  }
  return offered[0] ?? 'en';
}

function baseOf(tag: string): string {
  return tag.toLowerCase().replace(/-.*/, '');
}
