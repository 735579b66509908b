import { describe, expect, it } from 'vitest'
import { LIMITS } from '../../../src/protocol/limits.ts'
import { makeTenant, openSession } from '../../support/guard.ts'
import { sessionUnder, times } from '../../support/verdicts.ts'
import { calls, one, order, run, set } from '../steps.ts'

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
