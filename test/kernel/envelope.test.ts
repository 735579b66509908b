import { describe, expect, it } from 'vitest'
import { parse, stringify } from 'yaml'
import { addEvent, countWithin } from '../../src/kernel/rate-window.ts'
import { rememberCall } from '../../src/kernel/repetition.ts'
import { codes, decisions, START, sessionUnder, times } from '../support/verdicts.ts'
import vectors from '../vectors/envelope.json'

/** Checks a call and, if it may run, reports its result. */
function run(session, call, output) {
  const verdict = session.check(call)
  if (verdict.allowed) session.report({ seq: verdict.seq, status: 'ok', output })
  return verdict
}

/** The calls, by index, whose right answer is not the one that agent-envelope gave. */
const CORRECTED = {
  // A refused call adds no cost, so the bound is passed one call later.
  'dev-envelope-055': {
    6: { decision: 'allow', drift: 0, rules: [] },
    7: { decision: 'kill', drift: 1, rules: ['budget_cost'] },
  },
}

describe("agent-envelope's vectors", () => {
  it.each(vectors.cases)('$id: $name', ({ id, envelope_yaml, calls, expected: recorded }) => {
    const expected = Object.assign([...recorded], CORRECTED[id])
    const file = parse(envelope_yaml)
    // The vectors were made with both at 0.7, where they pause. By default they only warn.
    const severity = { velocity: 0.7, repetition_similar: 0.7 }
    const session = sessionUnder(stringify({ ...file, drift: { ...file.drift, severity } }))
    const actual = calls.map(({ t, arguments: args, data_read, data_write, ...call }) => {
      session.now = START + t * 1000
      const verdict = session.check({ ...call, args, reads: data_read, writes: data_write })
      const rules = verdict.findings.filter(({ source }) => source !== 'session')
      return { decision: verdict.decision, drift: verdict.drift, rules: codes({ findings: rules }) }
    })
    expect(actual).toEqual(
      expected.map((call) => ({ ...call, drift: expect.closeTo(call.drift, 6) })),
    )
  })
})

describe('bounds and drift', () => {
  it('only warn of speed and of similar calls, even together', () => {
    const session = sessionUnder('name: batch\n')
    const verdicts = times(40, (file) => session.check({ tool: 'rename', args: { file } }))
    expect(verdicts.every(({ allowed }) => allowed)).toBe(true)
    expect(verdicts.at(-1)).toMatchObject({ decision: 'warn', drift: 0.55 })
    expect(codes(verdicts.at(-1))).toEqual(['velocity', 'repetition_similar'])
  })

  it('give the worst finding the response that the sum calls for', () => {
    const drift = { severity: { velocity: 0.58 } }
    const session = sessionUnder({
      bounds: { max_actions_per_minute: 1, max_similar_calls: 3 },
      drift,
    })
    const { decision, findings } = times(3, (n) => session.check({ tool: 'a', args: { n } })).at(-1)
    expect([decision, decisions(findings)]).toEqual(['pause', ['pause', 'warn']])
  })

  it('count refused calls as actions', () => {
    const session = sessionUnder({ default: 'BLOCK', bounds: { max_actions_per_session: 2 } })
    expect(decisions(times(3, () => session.check({ tool: 'a' })))).toEqual([
      'block',
      'block',
      'kill',
    ])
  })

  it("show the newest call's drift, without scoring it again", () => {
    const session = sessionUnder('name: a\n')
    times(2, () => session.check({ tool: 'a' }))
    expect(session.view().drift).toBe(0)
  })

  it('find no drift in following a long workflow exactly', () => {
    const steps = times(25, (n) => `step_${n}`)
    const session = sessionUnder({ workflows: [{ name: 'w', steps }] })
    expect(steps.flatMap((tool) => codes(session.check({ tool })))).toEqual([])
  })

  it('stop vouching for unrelated calls once a workflow is done', () => {
    const session = sessionUnder({ workflows: [{ name: 'w', steps: ['find', 'reply'] }] })
    const tools = ['find', 'reply', ...times(10, (n) => `other_${n}`)]
    const verdicts = tools.map((tool) => session.check({ tool }))
    expect(verdicts.map(codes)).toEqual([
      ...times(4, () => []),
      ...times(8, () => ['workflow_drift']),
    ])
    expect(verdicts.at(-1).decision).toBe('warn')
  })
})

describe('loops', () => {
  const loops = (repetition) => sessionUnder({ drift: { repetition } })
  const poll = { tool: 'export_status', args: { id: 4 } }

  it('do not include polling that gets somewhere, until it stops getting anywhere', () => {
    const session = loops({ max_identical_calls: 3 })
    expect(times(10, (done) => run(session, poll, { done }).allowed)).not.toContain(false)
    const stuck = times(10, () => run(session, poll, 'stuck'))
    expect(stuck.findIndex(({ allowed }) => !allowed)).toBe(2)
    expect(codes(stuck[2])).toEqual(['repetition_identical'])
  })

  it.each([2, 3, 5, 8, 16])('include a cycle of %d calls, in a window of any size', (period) => {
    const session = loops({ max_identical_calls: 4, window: 8 })
    const verdicts = times(period * 5, (n) => run(session, { tool: `t${n % period}` }, 'same'))
    const first = verdicts.findIndex(({ allowed }) => !allowed)
    expect(first).toBe(period * 3)
    expect(codes(verdicts[first])).toEqual([
      period === 2 ? 'repetition_identical' : 'repetition_cycle',
    ])
  })

  it('do not include a cycle whose results move', () => {
    const session = loops({ max_identical_calls: 4, window: 8 })
    expect(times(50, (n) => run(session, { tool: `t${n % 5}` }, n).allowed)).not.toContain(false)
  })

  it('do not include one call whose result goes back and forth', () => {
    const session = loops({ max_identical_calls: 4, window: 20 })
    expect(times(20, (n) => run(session, poll, n % 2).allowed)).not.toContain(false)
  })

  it('forget calls that have left the window, of calls or of time', () => {
    const byCalls = loops({ max_identical_calls: 3, window: 4 })
    const spaced = times(20, (n) =>
      byCalls.check(n % 4 === 0 ? poll : { tool: 'work', args: { n } }),
    )
    expect(spaced.every(({ allowed }) => allowed)).toBe(true)

    const byTime = loops({ max_identical_calls: 3, window_seconds: 60 })
    for (let n = 0; n < 5; n++, byTime.now += 120_000) expect(byTime.check(poll).allowed).toBe(true)
  })

  it('are sought among no more calls in a long session than in a short one', () => {
    const kept = (calls) => {
      const trajectory = { recent: [], perTool: [] }
      const envelope = { maxIdentical: 3, maxSimilar: 10 }
      times(calls, (n) => rememberCall(trajectory, envelope, { tool: `t${n}`, digest: `${n}` }))
      return [trajectory.recent.length, trajectory.perTool.length]
    }
    expect([...kept(300), ...kept(10_000)]).toEqual([256, 256, 256, 256])
  })

  it('tell apart the same call on different resources', () => {
    const session = loops({ max_identical_calls: 2 })
    expect(
      times(5, (n) => session.check({ tool: 'stop', resource: `i-${n}` }).allowed),
    ).not.toContain(false)
  })
})

describe("a tool's own limits", () => {
  it('cap a useless wait whose results keep changing', () => {
    const session = sessionUnder({ tools: { 'clock.now': { max_calls: 20 } } })
    const verdicts = times(200, (n) => run(session, { tool: 'clock.now' }, n))
    expect(verdicts.filter(({ allowed }) => allowed)).toHaveLength(20)
    expect(codes(session.check({ tool: 'Clock.Now' }))).toEqual(['max_calls'])
    expect(session.check({ tool: 'other' }).allowed).toBe(true)
  })

  it('hold a rate whatever the rules allow, and recover as the window moves', () => {
    const rules = [{ id: 'ok', action: 'ALLOW', match: { tool: 'read' } }]
    const session = sessionUnder({ rules, tools: { read: { rate: '60/minute' } } })
    const allowed = () =>
      times(100, () => session.check({ tool: 'read' })).filter((v) => v.allowed).length
    expect(allowed()).toBe(60)
    session.now += 45_000
    expect(session.check({ tool: 'read' }).message).toContain('Wait 15 s')
    session.now += 14_999
    expect(allowed()).toBe(0)
    session.now += 1
    expect(allowed()).toBe(60)
  })

  it('want what a tool requires to have been reported ok, and to stand', () => {
    const session = sessionUnder({ tools: { deploy: { requires: ['test_*'] } } })
    const deploy = () => session.check({ tool: 'deploy', dry_run: true }).allowed
    const failed = session.check({ tool: 'test_unit' })
    expect(deploy()).toBe(false)
    session.report({ seq: failed.seq, status: 'error' })
    expect(deploy()).toBe(false)
    run(session, { tool: 'test_unit' })
    expect(deploy()).toBe(true)
    session.rollback()
    expect(deploy()).toBe(false)
  })

  it('pause a second run of a once-only call, naming the first, unless that was rolled back', () => {
    const session = sessionUnder({ tools: { refund: { once: true } } })
    const refund = (order, more) => session.check({ tool: 'refund', args: { order }, ...more })
    refund('A7')
    expect(refund('A7', { dry_run: true, cost: 1 }).findings).toMatchObject([
      { code: 'once', step: 2 },
    ])
    expect(refund('A7', { dry_run: true, resource: 'other' }).allowed).toBe(true)
    session.rollback()
    expect(decisions([refund('A7'), refund('B1'), refund('A7')])).toEqual([
      'allow',
      'allow',
      'pause',
    ])
  })

  it('pause a once-only call that comes again in another letter case', () => {
    const session = sessionUnder({ tools: { refund: { once: true } } })
    const verdicts = ['refund', 'Refund'].map((tool) => session.check({ tool }))
    expect(decisions(verdicts)).toEqual(['allow', 'pause'])
  })
})

describe('a rate window', () => {
  it('stays small under a high limit, and never counts too few', () => {
    const window = []
    for (let now = 0; now < 100_000; now += 5) addEvent(window, now, 60_000, 1_000_000)
    expect(window.length).toBeLessThanOrEqual(121)
    const counted = countWithin(window, 100_000, 60_000)
    expect(counted).toBeGreaterThanOrEqual(11_999)
    expect(counted).toBeLessThanOrEqual(12_100)
  })
})
