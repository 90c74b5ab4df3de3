import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { PROJECT_ROOT } from '../../infra/build/layout.ts';

const imports = [
  ['shared/a/x.ts', '../../functions/auth/index.ts', false],
  ['shared/b/x.ts', '../door/issue-household-token.ts', false],
  ['shared/c/x.ts', '../door/door.ts', true],
  ['functions/a/x.ts', '../auth/verify.ts', false],
  ['functions/b/x.ts', '../../infra/app.ts', false],
  ['functions/c/x.ts', '@aws-sdk/lib-dynamodb', false],
  ['functions/d/x.ts', '../../shared/door/issue-household-token.ts', false],
  ['functions/e/x.ts', '../../shared/time/units.ts', true],
  ['infra/a/x.ts', '../../functions/auth/index.ts', false],
  ['web/a/x.ts', '../../shared/storage/database.ts', false],
  ['web/b/x.ts', '../../shared/media/titles.ts', true],
];

it('lint refuses the imports that cross a boundary, and only those', () => {
  const folder = mkdtempSync(join(tmpdir(), 'postern-lint-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  copyFileSync(join(PROJECT_ROOT, 'biome.json'), join(folder, 'biome.json'));
  for (const [file, source] of imports) {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeFileSync(join(folder, file), `import '${source}';\n`);
  }

  const biome = join(PROJECT_ROOT, 'node_modules/@biomejs/biome/bin/biome');
  const args = [biome, 'lint', '--vcs-enabled=false', '--reporter=github'];
  const { stdout } = spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8' });
  const refusals = stdout.split('\n').filter((line) => line.includes('noRestrictedImports'));
  const allowed = (file) => !refusals.some((line) => line.includes(file));
  expect(imports.map(([file, source]) => [file, source, allowed(file)])).toEqual(imports);
});
