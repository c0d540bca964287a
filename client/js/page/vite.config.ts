import { defineConfig, type Plugin } from 'vite';

/** The page loads nothing but its own files. It talks to a node and to the hosts of manifests. */
const POLICY = [
  "default-src 'none'",
  "script-src 'self' 'wasm-unsafe-eval'",
  "style-src 'self'",
  "font-src 'self'",
  "img-src 'self'",
  'connect-src ws: wss: http: https:',
  "base-uri 'none'",
  "form-action 'none'",
].join('; ');

// In the page itself, so that it holds on any host. Vite's development server needs inline styles.
const contentSecurityPolicy: Plugin = {
  name: 'content-security-policy',
  apply: 'build',
  transformIndexHtml: () => [
    { tag: 'meta', attrs: { 'http-equiv': 'Content-Security-Policy', content: POLICY } },
  ],
};

export default defineConfig({
  base: './',
  plugins: [contentSecurityPolicy],
  worker: { format: 'es' },
  resolve: { tsconfigPaths: true },
  build: {
    license: { fileName: 'licenses.txt' },
    assetsInlineLimit: 0,
    // Nearly all of it is polkadot.js, which the first view needs.
    chunkSizeWarningLimit: 1_200,
  },
  preview: { host: '127.0.0.1', port: 5180, strictPort: true },
});
