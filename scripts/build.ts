import { chmod, readdir, rm } from 'node:fs/promises'
import { type BuildOptions, build, type Metafile } from 'esbuild'
import manifest from '../package.json' with { type: 'json' }
import { WORKER_BUILD } from './worker-build.ts'

/** The files of dist/lib, which the `exports` of package.json name. */
const LIBRARY = {
  index: 'src/index.ts',
  client: 'src/client/index.ts',
  ai: 'src/client/adapters/ai.ts',
  'openai-agents': 'src/client/adapters/openai-agents.ts',
  langchain: 'src/client/adapters/langchain.ts',
  hono: 'src/client/adapters/hono.ts',
  node: 'src/node/index.ts',
  testing: 'src/testing/index.ts',
}

const shared = {
  bundle: true,
  format: 'esm',
  outdir: 'dist',
  loader: { '.yaml': 'text' },
  logLevel: 'warning',
} satisfies BuildOptions

async function buildWorker(): Promise<void> {
  await build({ ...WORKER_BUILD, entryPoints: { worker: 'src/worker.ts' }, outdir: 'dist' })
}

async function buildCommand(): Promise<void> {
  const { metafile } = await build({
    ...shared,
    entryPoints: { kedge: 'src/cli/bin.ts' },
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
  await removeStale('dist/cli', metafile)
}

/** One build for all, so that every entry shares one copy of each class. */
async function buildLibrary(): Promise<void> {
  const { metafile } = await build({
    ...shared,
    entryPoints: LIBRARY,
    outdir: 'dist/lib',
    splitting: true,
    metafile: true,
    // The client runs in browsers and Workers too, so no chunk may get Node's `require`.
    platform: 'neutral',
    mainFields: ['module', 'main'],
    target: ['node20', 'es2022'],
    external: [
      'node:*',
      ...Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies }),
    ],
  })
  await removeStale('dist/lib', metafile)
}

/** Emptying the folder first would break a command that starts during the build. */
async function removeStale(folder: string, { outputs }: Metafile): Promise<void> {
  for (const name of await readdir(folder).catch(() => [])) {
    if (!(`${folder}/${name}` in outputs)) await rm(`${folder}/${name}`, { force: true })
  }
}

for (const outcome of await Promise.allSettled([buildWorker(), buildCommand(), buildLibrary()])) {
  if (outcome.status === 'rejected') throw outcome.reason
}
