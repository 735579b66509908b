import { describe, expect, it } from 'vitest'
import { codes, sessionUnder, times } from '../../support/verdicts.ts'
import { add, calls, one, order, run, set } from '../steps.ts'

describe('a state to avoid', () => {
  const under = (planning = {}, rest = {}) =>
    sessionUnder({
      state: { n: 0, locked: false },
      tools: {
        up: { effects: add('n', 4) },
        down: { effects: add('n', -4), assume: '!state.locked' },
        lock: { effects: set('locked', true) },
      },
      planning: { avoid: { name: 'high', when: 'state.n > 5' }, ...planning },
      ...rest,
    })
  const deadEnds = (session, ...tools) =>
    session.rank(calls(...tools)).candidates.flatMap((it) => (it.dead_end ? it.call.tool : []))

  it('is refused after one good step, and the session goes on', () => {
    const session = under()
    run(session, 'up')
    expect(codes(session.check({ tool: 'up' }))).toEqual(['avoid:high'])
    expect(session.view()).toMatchObject({ steps: 1, state: { n: 4 } })
    expect(session.check({ tool: 'down' }).allowed).toBe(true)
  })

  it('can be left, and counts as reached when it cannot be evaluated', () => {
    const session = under()
    session.setState({ n: 8 })
    expect(calls('look', 'down').map((call) => session.check(call).allowed)).toEqual([false, true])
    session.setState({ n: 'many' })
    expect(codes(session.check({ tool: 'look' }))).toEqual(['avoid:high'])
  })

  it('ranks last, and still allows, only the call that leaves no way clear of it', () => {
    const session = under()
    const ranking = session.rank(calls('lock', 'up', 'down', 'look'))
    expect(order(ranking)).toEqual(['up', 'down', 'look', 'lock'])
    expect(ranking.candidates[3]).toMatchObject({ dead_end: true, verdict: { allowed: true } })
  })

  it('is not held against a call after which nothing is left to do', () => {
    expect(deadEnds(under(), 'lock', 'look')).toEqual([])
  })

  it('is looked for no further than the depth, or the steps that are left', () => {
    const sessions = [under({ lookahead: 2 }), under({ lookahead: 1 })]
    sessions.push(under({}, { budget: { max_steps: 2 } }))
    expect(sessions.map((it) => deadEnds(it, 'lock', 'up', 'down'))).toEqual([['lock'], [], []])
  })

  it('marks nothing once the search is out of work', () => {
    const step = { tool: 'step', effects: [add('m', 1)] }
    const deep = sessionUnder({
      state: { m: 0 },
      planning: { lookahead: 5, avoid: { name: 'far', when: 'state.m > 5' } },
    })
    expect(one(deep, step).dead_end).toBe(true)
    const { candidates } = deep.rank(times(40, () => step))
    expect(candidates.filter((it) => it.dead_end || !it.verdict.allowed)).toEqual([])
  })
})
