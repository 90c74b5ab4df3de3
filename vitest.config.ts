import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: ['test/support/build-first.ts'],
    // Node loads the bundles itself, as Lambda does.
    server: { deps: { external: [/\.cache[\\/]builds/] } },
    maxWorkers: 3,
    // Each test makes its own installation, so files can share a worker and its loaded modules.
    isolate: false,
    testTimeout: 60_000,
    hookTimeout: 120_000,
    expect: { requireAssertions: true },
    // Tests contact loopback only.
    env: {
      AWS_EC2_METADATA_DISABLED: 'true',
      CDK_DISABLE_CLI_TELEMETRY: 'true',
    },
  },
});
