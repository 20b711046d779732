import { defineConfig } from 'vite';
import { contentSecurityPolicy, serviceWorker } from './tools/plugins.ts';
import { RAMPS } from './tools/ramps.ts';

export default defineConfig({
  // Relative addresses let one build run under any sub-path.
  base: './',
  define: { RAMPS: JSON.stringify(RAMPS) },
  plugins: [contentSecurityPolicy(), serviceWorker()],
  build: { target: 'es2022', assetsInlineLimit: 0, modulePreload: { polyfill: false } },
  worker: { format: 'es' },
  test: { include: ['tests/unit/*.test.ts'] },
});
