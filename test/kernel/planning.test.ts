import { describe, expect, it } from 'vitest'
import page from '../../docs/planning.md?raw'
import { compilePolicy } from '../../src/policy/compile.ts'
import { LIMITS } from '../../src/protocol/limits.ts'
import { makeTenant, openSession } from '../support/guard.ts'
import { codes, sessionUnder, times } from '../support/verdicts.ts'

const set = (key, value) => ({ key, op: 'set', value })
const add = (key, value) => ({ key, op: 'increment', value })
const calls = (...tools) => tools.map((tool) => ({ tool }))
const one = (session, call, options) => session.rank([call], options).candidates[0]
const order = ({ candidates }) => candidates.map(({ call }) => call.tool)

function run(session, tool, status = 'ok', output = undefined) {
  return session.report({ seq: session.check({ tool }).seq, status, output })
}

describe('a ranking', () => {
  it("scores by ConstrAI's formula", () => {
    const session = sessionUnder({
      budget: { limit: 10, max_steps: 6 },
      tools: { a: { cost: 1, risk: 'high' } },
      planning: { risk_aversion: 2 },
    })
    run(session, 'a')
    run(session, 'a')
    // Beta(3, 1), with 4 steps and 8 of the budget left.
    const expected = 1.5 / 4 + 2 * 0.0375 - 1 / 8 - 2 * 0.35 * (2 - 1 / 6) - (0.5 / 8) * 0.75
    expect(one(session, { tool: 'a' }, { progress: 0.25 }).score).toBeCloseTo(expected, 12)
  })

  it('prefers what has worked, and then what is cheap, without any limit', () => {
    const session = sessionUnder({ tools: { dear: { cost: 5 } } })
    run(session, 'good')
    run(session, 'bad', 'error')
    expect(order(session.rank(calls('bad', 'dear', 'new', 'good'))).join()).toBe(
      'good,new,dear,bad',
    )
  })

  it.each(['enforce', 'monitor'])('puts a refused call last in %s mode', (mode) => {
    const tools = { deploy: { requires: 'test' }, test: { risk: 'critical' } }
    const ranking = sessionUnder({ mode, tools }).rank(calls('deploy', 'test'))
    expect(order(ranking)).toEqual(['test', 'deploy'])
    expect(ranking.candidates[1].score).toBeGreaterThan(ranking.candidates[0].score)
  })

  it('says what a call writes, and gives no guarded value away', () => {
    const session = sessionUnder({
      state: { a: [1], pin: 1 },
      levels: { state: { pin: 'secret' } },
    })
    const changes = (effect) => one(session, { tool: 't', effects: [effect] }).changes_state
    expect([set('a', [1]), set('a', [2]), set('pin', 1)].map(changes)).toEqual([false, true, true])
    expect(one(session, { tool: 't', effects: [set('b', 1), set('a', 1)] }).keys).toEqual([
      'a',
      'b',
    ])
  })

  it('commits nothing, gives calls back as posted, and costs a credit for each', async () => {
    const tenant = await makeTenant(5)
    const session = await openSession({ budget: { limit: 1 } }, { tenant })
    const before = await session.view()
    const candidates = [{ tool: 'dear', cost: 2 }, { tool: 's3:List' }, { tool: 'b', cost: 0.5 }]
    const { body } = await session.send('rank', { candidates })
    expect(body.candidates.map(({ call }) => call)).toEqual([1, 2, 0].map((at) => candidates[at]))
    expect(body.candidates[2]).toMatchObject({
      index: 0,
      verdict: { decision: 'block', seq: null, dry_run: true },
    })
    expect(await session.view()).toEqual(before)
    expect((await session.send('rank', { candidates })).body).toMatchObject({
      status: 402,
      detail: expect.stringContaining('needs 3 credits'),
    })
    expect((await session.send('rank', { candidates: candidates.slice(1) })).status).toBe(200)
    expect((await session.send('check', { tool: 'a' })).status).toBe(402)
  })

  it.each([
    [{ candidates: [{ tool: 'a' }, { tool: 'b', cost: -1 }] }, 'candidates[1].cost'],
    [{ candidates: [], progress: 2 }, 'progress'],
    [{ candidates: times(LIMITS.list_items + 1, () => ({ tool: 'a' })) }, 'list_items'],
  ])('names what is wrong with a request (%#)', async (request, field) => {
    const { status, body } = await (await openSession()).send('rank', request)
    expect([status, body.detail]).toEqual([400, expect.stringContaining(field)])
  })
})

describe('a belief', () => {
  it('is shared by all agents, and outlasts a sleep', async () => {
    const session = await openSession()
    for (let n = 0; n < 10; n++) {
      const { seq } = await session.check({ tool: 'a', args: { n } })
      await session.report(seq, { status: n < 7 ? 'ok' : 'error' })
    }
    await session.evict()
    const child = await session.delegate({ agent: 'child' })
    const { body } = await child.send('rank', { candidates: calls('A') })
    expect(body.candidates[0].belief).toMatchObject({ alpha: 8, beta: 4, confidence: 0.5 })
  })

  it('decays, prior and all, and counts a repeated report once', () => {
    const session = sessionUnder({ planning: { decay: 0.5, priors: 'cost_aware' } })
    run(session, 'a')
    const { seq } = session.check({ tool: 'a' })
    times(2, () => session.report({ seq, status: 'error' }))
    expect(one(session, { tool: 'a' }).belief).toMatchObject({ alpha: 2, beta: 2 })
  })

  it('is forgotten for the tool that was reported longest ago', () => {
    const session = sessionUnder({})
    times(LIMITS.believed_tools, (n) => run(session, `t${n}`))
    run(session, 't0')
    run(session, '__proto__')
    const alphas = calls('t0', 't1', 't2', '__proto__').map((c) => one(session, c).belief.alpha)
    expect(alphas).toEqual([3, 1, 2, 2])
  })

  it.each([
    [4, [0]],
    [0, []],
  ])('hints at a dependency after %i failures without it', (failures, hint) => {
    const session = sessionUnder({})
    times(4, (n) => run(session, 'push', n < failures ? 'error' : 'ok'))
    run(session, 'login')
    times(4, () => run(session, 'push'))
    const { candidates } = session.rank(calls('login', 'push'))
    expect(candidates.find(({ index }) => index === 1).may_need).toEqual(hint)
  })
})

describe('cost-aware priors', () => {
  const under = (tool, budget = {}) =>
    sessionUnder({
      budget: { limit: 100, ...budget },
      tools: { a: tool },
      planning: { priors: 'cost_aware' },
    })

  it.each([
    [{ risk: 'high', reversibility: 'irreversible' }, 0.01, 100, 'pause'],
    [{ cost: 30 }, 0.01, 100, 'pause'],
    [{ cost: 10, reversibility: 'irreversible' }, 1, 1.5, 'allow'],
    [{ risk: 'critical' }, 1, 1, 'allow'],
    [{ cost: 4 }, 2, 1.1, 'allow'],
    [{ risk: 'medium' }, 2, 1, 'allow'],
    [{ cost: 2 }, 3, 1, 'allow'],
  ])('give %j Beta(%d, %d), and its check says %s', (tool, alpha, beta, decision) => {
    const session = under(tool)
    expect(one(session, { tool: 'a' }).belief).toMatchObject({ alpha, beta })
    expect(session.check({ tool: 'a' }).decision).toBe(decision)
  })

  it('let a gated call run once for each approval, which a ranking does not spend', () => {
    const session = under({ cost: 40 })
    session.resolve(session.check({ tool: 'a' }).approval.id, 'approve')
    expect(one(session, { tool: 'a' }).belief).toMatchObject({ alpha: 1, beta: 3 })
    expect(times(2, () => session.check({ tool: 'a' }).decision)).toEqual(['allow', 'pause'])
  })

  it('gate no emergency tool for its cost', () => {
    expect(under({ cost: 90 }, { emergency: ['a'] }).check({ tool: 'a' }).allowed).toBe(true)
  })
})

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

describe('an unconfirmed write', () => {
  const tools = { put: { effects: set('n', 1) }, add: { effects: add('n', 1) } }
  const doubts = (session) => session.rank([]).unconfirmed

  it('stands until a step that overwrites it has succeeded, and while that step stands', () => {
    const session = sessionUnder({ tools })
    const { seq } = session.check({ tool: 'put' })
    expect(doubts(session)).toEqual([{ key: 'n', step: seq, status: 'unreported' }])
    session.report({ seq, status: 'error' })
    const failed = [{ key: 'n', step: seq, status: 'failed' }]
    run(session, 'add')
    expect(doubts(session)).toEqual(failed)
    run(session, 'put')
    expect(doubts(session)).toEqual([])
    session.rollback()
    expect(doubts(session)).toEqual(failed)
    session.rollback()
    session.rollback()
    expect(doubts(session)).toEqual([])
  })

  it('is never dropped in silence', () => {
    const session = sessionUnder({})
    const effects = times(LIMITS.list_items, (n) => set(`k${n}`, 1))
    session.check({ tool: 'a', effects })
    expect(doubts(session)).toHaveLength(LIMITS.list_items)
    session.check({ tool: 'b', effects: [set('more', 1)] })
    expect(doubts(session)).toBeNull()
  })
})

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

describe('a state machine', () => {
  it.each([
    [undefined, 'creating', true],
    [undefined, 'ready', false],
    ['ready', 'ready', true],
    ['ready', 'absent', false],
    ['deleting', null, true],
    ['constructor', 'ready', false],
    ['ready', 7, false],
  ])('from %s to %s is allowed: %s', (from, to, allowed) => {
    const session = sessionUnder({
      state: { db: from },
      invariants: { type: 'state_machine', key: 'db' },
    })
    expect(session.check({ tool: 'a', effects: [set('db', to)] }).allowed).toBe(allowed)
  })

  it('takes transitions of its own', () => {
    const invariants = { type: 'state_machine', key: 'k', transitions: { absent: 'open' } }
    const to = (value) =>
      sessionUnder({ invariants }).check({ tool: 'a', effects: [set('k', value)] })
    expect([to('open'), to('creating')].map(codes)).toEqual([[], ['state_machine:k']])
  })
})

it('has a manual whose examples load', () => {
  const examples = [...page.matchAll(/```yaml\n(?:kedge: 1\n)?(.*?)```/gs)].map(
    ([, text]) => `kedge: 1\n${text}`,
  )
  expect(examples.map((text) => compilePolicy(text).warnings)).toEqual(times(5, () => []))
})
