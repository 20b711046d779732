import { defineConfig } from '@playwright/test';

export default defineConfig({
  workers: 2,
  fullyParallel: true,
  timeout: 120_000,
  expect: { timeout: 60_000 },
  forbidOnly: true,
  reporter: 'list',
  projects: [
    { name: 'tests', testDir: 'tests/browser' },
    { name: 'bench', testDir: 'tests/bench', timeout: 900_000, workers: 1 },
  ],
  use: {
    viewport: { width: 1440, height: 900 },
    // Only the test of offline use wants one, and it would fetch the whole site in every other.
    serviceWorkers: 'block',
    launchOptions: {
      executablePath: process.env.CHROMIUM || undefined,
      args: [
        // Otherwise a machine with no GPU emulates one, on the cores that the page needs.
        '--disable-gpu',
        // The page knows a real host, which no test may reach even by mistake.
        '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
        '--no-proxy-server',
      ],
    },
  },
});
