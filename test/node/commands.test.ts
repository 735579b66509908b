import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { describe, expect, it, vi } from 'vitest'
import { attest } from '../../src/client/task/attest.ts'
import { commandAttestor } from '../../src/node/command-attestor.ts'
import { commandModel } from '../../src/node/command-model.ts'
import { scratch } from '../cli/harness.ts'

const script = (code, ...args) => ({ command: process.execPath, args: ['-e', code, ...args] })

describe('a program as attestor', () => {
  const run = (options) =>
    attest(commandAttestor({ name: 'a', allow: [process.execPath], ...options }), {})

  it.each([
    ['VERIFIED', 'console.log("healthy")', {}],
    ['FAILED', 'console.log("sick")', {}],
    ['FAILED', 'console.log("healthy"); process.exitCode = 1', {}],
    ['ERROR', 'console.log("healthy".repeat(99))', { maxOutputBytes: 100 }],
    ['ERROR', '', { command: './absent', allow: ['./absent'] }],
  ])('is %s for %s %j', async (status, code, options) => {
    expect(await run({ ...script(code), expect: 'healthy', ...options })).toMatchObject({ status })
  })

  it('reads all of the output, and keeps its start', async () => {
    expect(
      await run({ ...script('console.log("x".repeat(9000), "ok")'), expect: 'ok' }),
    ).toMatchObject({ status: 'VERIFIED', evidence: { stdout: 'x'.repeat(8192) } })
  })

  it.each([[['curl']], [['node']], [undefined], [process.execPath]])(
    'is refused when the list is %j',
    (allow) => expect(() => run({ ...script(''), allow })).toThrow('may not run'),
  )

  it('is killed with its children when its time is up', async () => {
    const cwd = scratch()
    const args = ['-c', '(touch began; sleep 1.5; touch late) & wait']
    const options = { command: 'sh', allow: ['sh'], args, cwd, timeoutMs: 700 }
    expect(await run(options)).toMatchObject({ status: 'TIMEOUT' })
    await setTimeout(1500)
    expect(['began', 'late'].map((name) => existsSync(join(cwd, name)))).toEqual([true, false])
  })
})

describe('a program as model', () => {
  const prompt = 'Say "$(echo hi)"; `echo hi` | {prompt} $HOME *'
  const ask = (options) => commandModel(options)({ prompt, signal: new AbortController().signal })

  it('gets the prompt as it is, as input or as one argument', async () => {
    expect(await ask(script('process.stdin.pipe(process.stdout)'))).toBe(prompt)
    const echo = script('console.log(JSON.stringify(process.argv.slice(1)))', '$HOME')
    expect(JSON.parse(await ask({ ...echo, prompt: 'argument' }))).toEqual(['$HOME', prompt])
  })

  it("does not inherit the host's key", async () => {
    vi.stubEnv('KEDGE_KEY', 'made-up').stubEnv('MODEL_NAME', 'small')
    const code = 'console.log(process.env.KEDGE_KEY, process.env.MODEL_NAME)'
    expect(await ask(script(code))).toBe('undefined small\n')
  })

  it('has not answered if it fails', async () => {
    await expect(ask(script('console.log("{}"); process.exitCode = 3'))).rejects.toThrow('with 3')
  })
})
