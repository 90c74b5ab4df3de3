import './poster.css';
import { useState } from 'preact/hooks';
import { posterUrl } from '../../../shared/media/titles.ts';

/** As many as `poster.css` has. */
const PALETTES = 6;

interface Props {
  title: string;
  path: string | undefined;
  size: 'w185' | 'w342';
}

/** Decoration, since the title is always beside it. The placeholder also shows while it loads. */
export function Poster({ title, path, size }: Props) {
  const [brokenPath, setBrokenPath] = useState<string>();
  return (
    <span class="poster" data-palette={paletteOf(title)} aria-hidden="true">
      <svg viewBox="0 0 60 90" aria-hidden="true">
        <path class="poster-surround" d="M6 90V42a24 24 0 0 1 48 0v48z" />
        <path class="poster-opening" d="M13 90V42a17 17 0 0 1 34 0v48z" />
        <text x="30" y="65">
          {initialOf(title)}
        </text>
      </svg>
      {path && path !== brokenPath && (
        <img
          src={posterUrl(path, size)}
          alt=""
          loading="lazy"
          onError={() => setBrokenPath(path)}
        />
      )}
    </span>
  );
}

function paletteOf(title: string): number {
  return [...title].reduce((sum, letter) => sum + (letter.codePointAt(0) ?? 0), 0) % PALETTES;
}

function initialOf(title: string): string {
  return /[\p{L}\p{N}]/u.exec(title.replace(/^(the|an?) /i, ''))?.[0].toUpperCase() ?? '';
}
