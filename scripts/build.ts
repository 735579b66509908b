import { chmod, readdir, rm } from 'node:fs/promises'
import { type BuildOptions, build } from 'esbuild'

const shared = {
  bundle: true,
  format: 'esm',
  outdir: 'dist',
  loader: { '.yaml': 'text' },
  logLevel: 'warning',
} satisfies BuildOptions

async function buildWorker(): Promise<void> {
  await build({
    ...shared,
    entryPoints: { worker: 'src/worker.ts' },
    target: 'es2024',
    conditions: ['workerd', 'worker'],
    external: ['cloudflare:*', 'node:*'],
  })
}

async function buildCommand(): Promise<void> {
  const { metafile } = await build({
    ...shared,
    entryPoints: { kedge: 'src/cli/main.ts' },
    // A command loads only its own code, which keeps start-up short.
    splitting: true,
    chunkNames: 'cli/[name]-[hash]',
    metafile: true,
    platform: 'node',
    target: 'node20',
    external: ['workerd'],
    // Bundled CommonJS packages ask for Node's own modules through `require`.
    banner: {
      js: "import { createRequire as __createRequire } from 'node:module'; const require = __createRequire(import.meta.url);",
    },
  })
  await chmod('dist/kedge.js', 0o755)

  // Emptying the folder first would break a command that starts during the build.
  for (const name of await readdir('dist/cli').catch(() => [])) {
    if (!(`dist/cli/${name}` in metafile.outputs)) await rm(`dist/cli/${name}`, { force: true })
  }
}

for (const outcome of await Promise.allSettled([buildWorker(), buildCommand()])) {
  if (outcome.status === 'rejected') throw outcome.reason
}
