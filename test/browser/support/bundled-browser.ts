import { execFileSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { brotliDecompressSync } from 'node:zlib';
import { PROJECT_ROOT } from '../../../infra/build/layout.ts';

const PACKAGE = join(PROJECT_ROOT, 'node_modules', '@sparticuz', 'chromium');

const FONT_CONFIG = `<?xml version="1.0"?>
<fontconfig>
  <dir prefix="relative">fonts</dir>
  <cachedir prefix="xdg">font-cache</cachedir>
</fontconfig>
`;

/**
 * The Chromium inside @sparticuz/chromium, with the libraries and fonts that a bare Linux lacks.
 * The package's own unpacker leaves the libraries out anywhere but on Lambda, and writes to fixed
 * names in the shared temporary folder, where parallel workers would run half a file.
 */
export function unpackBundledBrowser() {
  const { version } = JSON.parse(readFileSync(join(PACKAGE, 'package.json'), 'utf8'));
  const cache = join(PROJECT_ROOT, '.cache');
  const folder = join(cache, `chromium-${version}`);

  if (!existsSync(folder)) {
    mkdirSync(cache, { recursive: true });
    const draft = mkdtempSync(`${folder}-draft-`);
    try {
      unpackInto(draft);
      renameSync(draft, folder);
    } catch (error) {
      // Another worker may have finished first.
      if (!existsSync(folder)) throw error;
    } finally {
      rmSync(draft, { recursive: true, force: true });
    }
  }

  const libraries = [join(folder, 'lib'), process.env.LD_LIBRARY_PATH].filter(Boolean).join(':');
  return {
    executablePath: join(folder, 'chromium'),
    env: {
      ...process.env,
      LD_LIBRARY_PATH: libraries,
      FONTCONFIG_FILE: join(folder, 'fonts.conf'),
      XDG_CACHE_HOME: folder,
    },
  };
}

function unpackInto(folder) {
  const inflate = (name) => brotliDecompressSync(readFileSync(join(PACKAGE, 'bin', `${name}.br`)));
  writeFileSync(join(folder, 'chromium'), inflate('chromium'), { mode: 0o755 });
  for (const archive of ['al2023.tar', 'fonts.tar', 'swiftshader.tar']) {
    const path = join(folder, archive);
    writeFileSync(path, inflate(archive));
    execFileSync('tar', ['-x', '--no-same-owner', '-f', path, '-C', folder]);
    rmSync(path);
  }
  writeFileSync(join(folder, 'fonts.conf'), FONT_CONFIG);
}
