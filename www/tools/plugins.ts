import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { Plugin } from 'vite';

const POLICY = [
  "default-src 'self'",
  "script-src 'self' 'wasm-unsafe-eval'",
  // A digest may come from any host; the page asks before it fetches one that a link names.
  "connect-src 'self' https: http:",
  "object-src 'none'",
  "base-uri 'none'",
  "form-action 'none'",
].join('; ');

/** Static hosts cannot send headers, so the policy goes in the page. Vite's own server needs inline styles. */
export function contentSecurityPolicy(): Plugin {
  const attrs = { 'http-equiv': 'Content-Security-Policy', content: POLICY };
  return {
    name: 'content-security-policy',
    apply: 'build',
    transformIndexHtml: () => [{ tag: 'meta', attrs, injectTo: 'head-prepend' }],
  };
}

/** Writes the service worker with the list of this build's files, so that its bytes change when they do. */
export function serviceWorker(): Plugin {
  return {
    name: 'service-worker',
    apply: 'build',
    enforce: 'post',
    generateBundle(_options, bundle) {
      const assets = Object.keys(bundle).filter((name) => name.startsWith('assets/'));
      const files = ['./', 'icon.svg', 'catalogue.json', ...assets.sort()];
      const version = createHash('sha256').update(files.join()).digest('hex').slice(0, 16);
      const code = readFileSync(new URL('service-worker.js', import.meta.url), 'utf8');
      const source = `const BUILD = ${JSON.stringify({ version, files })};\n${code}`;
      this.emitFile({ type: 'asset', fileName: 'service-worker.js', source });
    },
  };
}
