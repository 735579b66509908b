import { describe, expect, it } from 'vitest'
import manifest from '../../package.json' with { type: 'json' }
import { kedge, launch } from './harness.ts'

describe('the kedge command', () => {
  it('prints its version', async () => {
    const stdout = `${manifest.version}\n`
    expect(await kedge(['--version'])).toEqual({ code: 0, stdout, stderr: '' })
  })

  it('has help, with examples and --json, for every command that it lists', async () => {
    const { code, stdout } = await kedge(['--help'])
    const commands = [...stdout.matchAll(/^ {2}(\w+) \[options\]/gm)].map((match) => match[1])
    expect(code).toBe(0)
    expect(commands).toEqual(expect.arrayContaining(['serve', 'validate', 'demo']))
    for (const command of commands) {
      const help = await kedge(['help', command])
      expect(help).toMatchObject({ code: 0, stdout: expect.stringMatching(/--json.*Examples:/s) })
    }
  })

  it.each([
    [[], 'Name one of the commands. See kedge --help.'],
    [['serv'], "Unknown command 'serv' (Did you mean serve?). See kedge --help."],
    [
      ['serve', '--prot'],
      "Unknown option '--prot' (Did you mean --port?). See kedge serve --help.",
    ],
    [['validate'], "Missing required argument 'policy'. See kedge validate --help."],
    [['\u001b[2J'], "Unknown command '\\u001b[2J'. See kedge --help."],
  ])('exits 2 for the arguments %j, and says why', async (args, message) => {
    const { code, stdout, stderr } = await kedge(args)
    expect({ code, stdout }).toEqual({ code: 2, stdout: '' })
    expect(stderr.trimEnd().split('\n').at(-1)).toBe(`kedge: ${message}`)
  })

  it('reports a failure as JSON under --json', async () => {
    const { code, stdout, stderr } = await kedge(['validate', '--json'])
    expect({ code, stderr }).toEqual({ code: 2, stderr: '' })
    expect(JSON.parse(stdout)).toEqual({ ok: false, code: 'usage', detail: expect.any(String) })
  })

  it.each([
    ['support-agent', 0],
    ['/dev/null', 1],
  ])('keeps quiet, and its answer on %s, when the reader goes away', async (policy, code) => {
    const { child, ended } = launch(['validate', policy])
    child.stdout.destroy()
    expect(await ended).toMatchObject({ code, stderr: '' })
  })
})
