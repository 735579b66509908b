import { execFileSync } from 'node:child_process'
import { readdirSync, readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { expect, it } from 'vitest'
import { kedge, scratch } from '../harness.ts'

const read = (...path) => readFileSync(join(...path), 'utf8')

it('writes a project that wrangler can deploy, on a copy of this build', async () => {
  const cwd = scratch()
  const { code, stdout } = await kedge(['init', 'my guard'], { cwd })
  expect(code).toBe(0)
  expect(stdout).toMatch(/r2 bucket create kedge-archive.*KEDGE_ADMIN_KEY.*KEDGE_SECRET/s)

  const project = join(cwd, 'my guard')
  expect(JSON.parse(read(project, 'package.json')).dependencies).toEqual({
    kedge: 'file:vendor/kedge',
  })
  expect(JSON.parse(read(project, 'vendor/kedge/package.json')).scripts).toBeUndefined()
  expect((await kedge(['validate', 'policies'], { cwd: project })).code).toBe(0)
  const [, schema] = /\$schema=(.+)/.exec(read(project, 'policies/my-agent.yaml'))
  expect(JSON.parse(read(project, 'policies', schema)).title).toBe('Kedge policy')

  const wrangler = resolve('node_modules/wrangler/bin/wrangler.js')
  const said = execFileSync(
    process.execPath,
    [wrangler, 'deploy', '--dry-run', '--outdir', 'out'],
    {
      cwd: project,
      encoding: 'utf8',
      env: {
        PATH: process.env.PATH,
        HOME: scratch(),
        WRANGLER_SEND_METRICS: 'false',
        // The banner comes with a request to the registry for a newer version.
        WRANGLER_HIDE_BANNER: 'true',
      },
    },
  )
  expect(said).toMatch(/SESSION.*TENANT.*kedge-archive/s)
  expect(read(project, 'out/worker.js') === read(project, 'vendor/kedge/dist/worker.js')).toBe(true)
})

it('writes nothing where one of its files is there already', async () => {
  const cwd = scratch({ 'wrangler.toml': 'mine' })
  const { code, stdout } = await kedge(['init', '.', '--json'], { cwd })
  expect(code).toBe(2)
  expect(JSON.parse(stdout)).toMatchObject({ code: 'exists', files: ['wrangler.toml'] })
  expect(readdirSync(cwd)).toEqual(['wrangler.toml'])
  expect(read(cwd, 'wrangler.toml')).toBe('mine')
})

it('says why it cannot write', async () => {
  const { code, stderr } = await kedge(['init', 'file'], { cwd: scratch({ file: '' }) })
  expect(code).toBe(2)
  expect(stderr).toMatch(/Cannot write to file: /)
})
