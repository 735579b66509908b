import { describe, expect, it } from 'vitest'
import { compilePolicy } from '../../../src/policy/compile.ts'
import { codes, sessionUnder } from '../../support/verdicts.ts'
import { calls, one, run } from '../steps.ts'

describe('a dependency', () => {
  const under = (more) =>
    sessionUnder({ tools: { deploy: { requires: { tool: 'test', ...more } } } })
  const status = (session) => [
    one(session, { tool: 'deploy' }).ready_in_seconds,
    ...codes(session.check({ tool: 'deploy' })),
  ]

  it('holds back deploy before test, even as the only candidate', () => {
    const session = under({})
    run(session, 'test', 'error')
    expect(status(session)).toEqual([null, 'requires'])
    run(session, 'test')
    expect(status(session)).toEqual([0])
  })

  it('waits from the newest success', () => {
    const session = under({ delay_seconds: 30 })
    run(session, 'test')
    session.now += 29_500
    expect(status(session)).toEqual([0.5, 'requires_delay'])
    session.now += 500
    expect(status(session)).toEqual([0])
    run(session, 'test')
    expect(status(session)).toEqual([30, 'requires_delay'])
  })

  it('takes only a standing probe that began after it', () => {
    const session = under({ probe: 'ping' })
    const early = session.check({ tool: 'ping' })
    run(session, 'test')
    session.report({ seq: early.seq, status: 'ok' })
    expect(status(session)).toEqual([null, 'requires_probe'])
    run(session, 'ping')
    session.rollback()
    expect(status(session)).toEqual([null, 'requires_probe'])
    run(session, 'ping')
    expect(status(session)).toEqual([0])
  })

  it('names the candidates that wait for each one', () => {
    const session = under({ probe: 'ping*' })
    const waiting = () =>
      session
        .rank(calls('deploy', 'test', 'ping_db'))
        .candidates.sort((a, b) => a.index - b.index)
        .map(({ required_by, probe_for }) => `${required_by}/${probe_for}`)
    expect(waiting()).toEqual(['/', '0/', '/'])
    run(session, 'test')
    expect(waiting()).toEqual(['/', '/', '/0'])
  })

  it.each([
    ['tools:\n  a: {requires: [b]}\n  b: {requires: [a]}', 4, 'b, a, b'],
    ['tools:\n  a: {requires: [A]}', 3, 'a, a'],
    ['tools:\n  a: {requires: [{tool: b, probe: a}]}', 3, 'a, a'],
    ['tools:\n  "*": {requires: [login]}', 3, '*, *'],
    ['tools: {a: {requires: [b]}, b: {}}\ncompositions: [{sequence: [a, b]}]', 3, 'b, a, b'],
  ])('cannot be part of a cycle (%#)', (text, line, names) => {
    expect(compilePolicy(`kedge: 1\n${text}`).errors).toEqual([
      { line, column: expect.any(Number), message: expect.stringContaining(`cycle (${names})`) },
    ])
  })

  it('can be shared without making a cycle', () => {
    const tools = { a: { requires: ['b', 'c'] }, b: { requires: 'c' }, c: {} }
    expect(compilePolicy(JSON.stringify({ kedge: 1, tools })).ok).toBe(true)
  })

  it('is not ready while its condition cannot be evaluated', () => {
    const session = under({ ready: 'state.up' })
    run(session, 'test')
    expect(status(session)).toEqual([null, 'requires_ready'])
    session.setState({ up: true })
    expect(status(session)).toEqual([0])
  })

  it("counts a tool's rate into when it is ready", () => {
    const session = sessionUnder({ tools: { deploy: { rate: '1/minute' } } })
    run(session, 'deploy')
    expect(status(session)).toEqual([60, 'rate_limit'])
  })
})
