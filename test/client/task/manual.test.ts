import { execFile } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { promisify } from 'node:util'
import { expect, it } from 'vitest'
import { samplesOf } from '../../support/samples.ts'
import { host } from './tasks.ts'

it('runs the samples of the manual', async () => {
  const cwd = new URL('../../../', import.meta.url)
  const env = { PATH: process.env.PATH, KEDGE_URL: host.url, KEDGE_KEY: host.key }
  const files = {
    client: 'client/index',
    node: 'node/command-attestor',
    langchain: 'client/adapters/langchain',
  }
  const node = async (code) => {
    const local = code.replace(/'kedge\/(.+?)'/g, (_, entry) => `'./src/${files[entry]}.ts'`)
    const args = ['--input-type=module', '--eval', local]
    return (await promisify(execFile)(process.execPath, args, { cwd, env })).stdout
  }
  const samples = samplesOf(readFileSync(new URL('docs/tasks.md', cwd), 'utf8'), 'js')
  expect(await Promise.all(samples.map(node))).toEqual([
    'test\ndeploy\ngoal_achieved 2\n',
    'false VERIFIED FAILED\n',
    'goal_achieved\n',
  ])
})
