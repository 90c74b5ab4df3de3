import { join } from 'node:path';
import { build } from 'esbuild';
import { type Build, functionNames, PROJECT_ROOT } from './layout.ts';

/** CommonJS dependencies call `require` for Node's own modules, which an ES module lacks. */
const PROVIDE_REQUIRE =
  "import { createRequire as createRequire_ } from 'node:module'; const require = createRequire_(import.meta.url);";

/** One self-contained folder per function. What is imported on first use is a file of its own. */
export async function bundleFunctions(target: Build): Promise<void> {
  await Promise.all(
    functionNames.map((name) =>
      build({
        absWorkingDir: PROJECT_ROOT,
        entryPoints: [join('functions', name, 'index.ts')],
        outdir: target.functionFolder(name),
        outExtension: { '.js': '.mjs' },
        bundle: true,
        splitting: true,
        format: 'esm',
        platform: 'node',
        target: 'node20',
        mainFields: ['module', 'main'],
        minifySyntax: true,
        minifyWhitespace: true,
        banner: { js: PROVIDE_REQUIRE },
        logLevel: 'warning',
      }),
    ),
  );
}
