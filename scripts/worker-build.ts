import type { BuildOptions, Plugin } from 'esbuild'
import { bundleConsole, CONSOLE_MODULE } from './bundle-console.ts'

const consoleAsText: Plugin = {
  name: 'console',
  setup({ onResolve, onLoad }) {
    const filter = new RegExp(`^${CONSOLE_MODULE}$`)
    onResolve({ filter }, ({ path }) => ({ path, namespace: 'console' }))
    onLoad({ filter, namespace: 'console' }, async () => ({ contents: await bundleConsole() }))
  },
}

/** How the Worker is bundled, for the package and for the benchmark alike. */
export const WORKER_BUILD = {
  bundle: true,
  format: 'esm',
  loader: { '.yaml': 'text' },
  logLevel: 'warning',
  target: 'es2024',
  conditions: ['workerd', 'worker'],
  plugins: [consoleAsText],
  external: ['cloudflare:*', 'node:*'],
} satisfies BuildOptions
