import { chmod } from 'node:fs/promises'
import { type BuildOptions, build } from 'esbuild'

const shared = {
  bundle: true,
  format: 'esm',
  loader: { '.yaml': 'text' },
  logLevel: 'warning',
} satisfies BuildOptions

await Promise.all([
  build({
    ...shared,
    entryPoints: { worker: 'src/worker.ts' },
    outdir: 'dist',
    target: 'es2024',
    conditions: ['workerd', 'worker'],
    external: ['cloudflare:*', 'node:*'],
  }),
  build({
    ...shared,
    entryPoints: { kedge: 'src/cli/main.ts' },
    outdir: 'dist',
    platform: 'node',
    target: 'node20',
    external: ['workerd'],
    // Bundled CommonJS packages ask for Node's own modules through `require`.
    banner: {
      js: "import { createRequire as __createRequire } from 'node:module'; const require = __createRequire(import.meta.url);",
    },
  }),
])
await chmod('dist/kedge.js', 0o755)
