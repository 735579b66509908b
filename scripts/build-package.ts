// What only an installed package needs. It takes seconds, so `npm start` and `npm test` leave it out.
import { spawnSync } from 'node:child_process'
import { copyFileSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join, normalize } from 'node:path'
import manifest from '../package.json' with { type: 'json' }
import { policyJsonSchema } from '../src/policy/json-schema.ts'

const TYPES = 'dist/types'

function buildDeclarations(): void {
  rmSync(TYPES, { recursive: true, force: true })
  // An inner module that cannot be declared is left out. That matters only if it is reached below.
  const tsc = spawnSync('tsc', ['-p', 'tsconfig.package.json'], { encoding: 'utf8' })
  if (tsc.error) throw tsc.error
  copyFileSync('src/worker-types.d.ts', join(TYPES, 'worker.d.ts'))

  // The compiler declares every module that runs, and users' types reach only a few of them.
  const reached = new Set(
    Object.values(manifest.exports).flatMap((to) =>
      typeof to === 'string' ? [] : normalize(to.types),
    ),
  )
  for (const file of reached) {
    if (!existsSync(file)) throw new Error(`tsc did not write ${file}.\n${tsc.stdout}`)
    const text = readFileSync(file, 'utf8')
    for (const [, path] of text.matchAll(/['"](\.\.?\/[^'"]+)\.ts['"]/g)) {
      reached.add(join(dirname(file), `${path}.d.ts`))
    }
  }
  for (const name of readdirSync(TYPES, { recursive: true, encoding: 'utf8' })) {
    const file = join(TYPES, name)
    if (file.endsWith('.d.ts') && !reached.has(file)) rmSync(file)
  }
}

buildDeclarations()
writeFileSync('dist/policy.schema.json', `${JSON.stringify(policyJsonSchema())}\n`)
