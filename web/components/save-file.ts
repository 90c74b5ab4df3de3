import { MINUTE } from '../../shared/time/units.ts';

/** Offers text as a download, named after this site. */
export function saveFile(name: string, type: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: `${type};charset=utf-8` }));
  const download = `${location.hostname}-${name}`;
  Object.assign(document.createElement('a'), { href, download }).click();
  // Safari reads the address only once the person has allowed the download.
  setTimeout(() => URL.revokeObjectURL(href), MINUTE);
}
