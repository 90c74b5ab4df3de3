import { createHash } from 'node:crypto';

/** A landscape that stands in for a poster of TMDB's. Each path has its own. */
export function drawPoster(path) {
  const bytes = createHash('sha256').update(path).digest();
  const hue = Math.round((bytes[0] / 255) * 360);
  const ridge = (layer) => {
    const peaks = [0, 1, 2, 3, 4].map(
      (i) => `${i * 50},${150 + layer * 42 + (bytes[4 + layer * 5 + i] % (60 - layer * 15))}`,
    );
    const fill = `hsl(${hue} 40% ${38 - layer * 12}%)`;
    return `<polygon points="0,300 ${peaks.join(' ')} 200,300" fill="${fill}"/>`;
  };
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 200 300">
    <rect width="200" height="300" fill="hsl(${hue + 25} 48% 62%)"/>
    <circle cx="${50 + (bytes[1] % 100)}" cy="${70 + (bytes[2] % 60)}" r="${22 + (bytes[3] % 24)}"
      fill="#fdf3d8"/>
    ${[0, 1, 2].map(ridge).join('')}
  </svg>`;
}
