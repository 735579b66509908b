import { fileURLToPath } from 'node:url'
import { build } from 'esbuild'

/** What the Worker imports. The build and the tests both give it `bundleConsole()`. */
export const CONSOLE_MODULE = 'virtual:console'

/** The source of a module that exports the console's script and style as text. */
export async function bundleConsole(): Promise<string> {
  const { outputFiles } = await build({
    absWorkingDir: fileURLToPath(new URL('../src/console', import.meta.url)),
    entryPoints: ['main.tsx', 'main.css'],
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2023',
    outdir: '.',
    write: false,
  })
  const exported = outputFiles.map(({ path, text }) => {
    return `export const ${path.endsWith('.css') ? 'style' : 'script'} = ${JSON.stringify(text)}`
  })
  return exported.join('\n')
}
