// Runs before `npm start` and `npm test`, on the host's own Node, so that either works in a fresh clone.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const root = join(import.meta.dirname, '..');

function packagesIn(lockFile) {
  const path = join(root, lockFile);
  return existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')).packages : {};
}

function isInstalled() {
  const installed = packagesIn('node_modules/.package-lock.json');
  const versionsMatch = Object.entries(packagesIn('package-lock.json')).every(
    ([path, { version, optional }]) => !path || optional || installed[path]?.version === version,
  );
  // Node 24 is fetched by an install script, which `--ignore-scripts` skips.
  const node = process.platform === 'win32' ? 'node.exe' : 'node';
  return versionsMatch && existsSync(join(root, 'node_modules', 'node', 'bin', node));
}

if (!isInstalled()) {
  console.log('Installing dependencies…');
  // The host's Node may be older than some packages ask for. They run on the Node that this installs.
  const { status } = spawnSync('npm ci --include=dev --loglevel=error', {
    cwd: root,
    stdio: 'inherit',
    shell: true,
  });
  process.exit(status ?? 1);
}
