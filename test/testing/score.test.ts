import * as fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { loadPolicy } from '../../src/policy/compile.ts'
import { score } from '../../src/testing/replay/score.ts'
import { refusal, sessionUnder, times } from '../support/verdicts.ts'

const textOf = (keys) => (typeof keys === 'string' ? keys : JSON.stringify({ kedge: 1, ...keys }))
const policyOf = (keys) => loadPolicy(textOf(keys)).policy

async function scored(log, keys, { was, ...options } = {}) {
  const changes = []
  const lines = log.map((line) => (typeof line === 'string' ? line : JSON.stringify(line)))
  const result = await score(lines, {
    policy: policyOf(keys),
    was: was && policyOf(was),
    onChange: (change) => void changes.push(change),
    ...options,
  })
  return {
    ...result,
    changes,
    moves: changes.map(({ tool, before, after }) => `${tool} ${before.decision}>${after.decision}`),
    lacks: [...new Set(result.gaps.map(({ lacks }) => lacks))],
  }
}

function traceOf(keys, play, options = {}) {
  const session = sessionUnder(keys, options)
  play(session)
  return session.trace()
}

function run(session, call, result = {}, agent = 'root') {
  const verdict = session.check(call, { agent })
  if (verdict.allowed) session.report({ seq: verdict.seq, status: 'ok', ...result }, agent)
  return verdict
}

const rule = (action, match) => ({ rules: [{ id: 'rule', action, match }] })
const LOOPS = { drift: { repetition: { max_identical_calls: 3 } } }
const FLOW = { bounds: { data_flow: { forbidden_flows: [{ from: 'account', to: 'outside' }] } } }

describe('a trace under its own policy', () => {
  const RICH = {
    budget: { limit: 60, min_action_cost: 0.01, emergency: ['stop'], warn_at: 0.8 },
    state: { mails: 0, frozen: false },
    tools: {
      lookup: { reads: ['account'], cost: 0.5 },
      mail: {
        writes: [{ label: 'outside', when: "!args.to.endsWith('@example.com')" }],
        effects: [{ key: 'mails', op: 'increment', value: 1 }],
        reversibility: 'irreversible',
        rate: '3/minute',
      },
      pay: {
        cost: { expr: 'args.amount' },
        effects: [{ key: 'paid', op: 'increment', value: { expr: 'args.amount' } }],
        requires: ['lookup'],
        once: true,
      },
    },
    rules: [
      { id: 'big', action: 'REQUIRE_APPROVAL', match: { tool: 'pay', when: 'args.amount > 5' } },
      {
        id: 'deep',
        action: 'WARN',
        match: { when: "agent.endsWith('.3') || call.chain_depth > 0" },
      },
      { id: 'dear', action: 'BLOCK', match: { when: 'has(call.cost) && call.cost > 20' } },
      {
        id: 'prod',
        action: 'REQUIRE_APPROVAL',
        match: { resource_tags: { owner: 'ann@corp.test' } },
      },
    ],
    invariants: [
      { type: 'rate_limit', key: 'mails', max_count: 5 },
      { name: 'thaw', expr: "!prev.frozen || tool == 'poll'" },
      { name: 'cap', expr: '!has(state.paid) || state.paid <= 20' },
    ],
    barriers: [{ name: 'room', h: 'has(state.used) ? 100 - state.used : 100', alpha: 0.5 }],
    approvals: { timeout_seconds: 100 },
    ...FLOW,
    drift: {
      velocity: { max_actions_per_minute: 12 },
      repetition: { max_identical_calls: 4, window: 12 },
      severity: { repetition_identical: 0.65, repetition_cycle: 0.65, session_flow: 0.65 },
    },
  }
  const CALLS = [
    { tool: 'lookup', args: { id: 1 } },
    { tool: 'poll', args: { job: 1 } },
    { tool: 'poll', args: { job: 1 }, cost: 0.001 },
    { tool: 'stop', cost: 0 },
    { tool: 'job', cost: 25 },
    { tool: 'job', cost: 9, tokens: 50, reversible: false, chain_depth: 1 },
    { tool: 'post', writes: ['outside'], resource: 'bob@corp.test' },
    { tool: 'fetch', args: { url: 'https://api.stripe.com', password: 'hunter2' } },
    { tool: 'note', effects: [{ key: 'mails', op: 'set', value: 0 }] },
    ...[30, 70, 'x'].map((value) => ({
      tool: 'use',
      effects: [{ key: 'used', op: 'increment', value }],
    })),
    ...['ann@corp.test', 'bob@corp.test'].map((owner) => ({
      tool: 'drop',
      resource_tags: { owner },
    })),
    ...['a@example.com', 'b@example.com', 'c@else.test'].map((to) => ({
      tool: 'mail',
      args: { to },
    })),
    ...[2, 8, 9, 'x'].map((amount) => ({ tool: 'pay', args: { amount } })),
  ]

  function play(session, moves) {
    const agents = ['root']
    const held = []
    const check = (call, agent, n) => {
      const verdict = session.check(call, {
        agent,
        key: n % 7 === 0 ? JSON.stringify(call) : undefined,
      })
      if (verdict.approval) held.push({ call, agent, id: verdict.approval.id })
      const result = { seq: verdict.seq, status: n % 5 ? 'ok' : 'error', output: n % 2 }
      if (verdict.allowed && n % 4)
        session.report({ ...result, cost: n % 3 ? undefined : 1 }, agent)
    }
    const last = () => held.at(-1) ?? { call: CALLS[0], agent: 'root', id: '' }
    const MOVES = [
      ...times(
        10,
        () => (pick, n) => check(CALLS[pick % CALLS.length], agents[n % agents.length], n),
      ),
      ...times(3, () => (_, n) => check(last().call, last().agent, n)),
      ...times(2, () => (_, n) => session.resolve(last().id, n % 4 ? 'approve' : 'deny')),
      (_, n) => agents.push(session.delegate({ agent: 'sub', budget: n % 20 }, agents.at(-1))),
      (_, n) => n % 3 === 0 && agents.length > 1 && session.revoke(agents.at(-1)),
      () => session.rollback(),
      (_, n) => session.setState({ frozen: n % 4 === 0 }),
      () => [session.steer('pause'), session.check(CALLS[0]), session.steer('resume')],
      () => session.addTask('More'),
      (_, n) => {
        session.now += n * 1000
      },
    ]
    for (const [move, pick, n] of moves) refusal(() => MOVES[move % MOVES.length](pick, n))
    session.steer('kill')
    session.check(CALLS[0])
    session.steer('close')
  }

  const moves = fc.array(fc.tuple(fc.nat(999), fc.nat(999), fc.nat(120)), {
    minLength: 60,
    maxLength: 90,
  })
  const sampled = fc.sample(moves, { seed: 7, numRuns: 25, unbiased: true })

  it.each(['full', 'redacted', 'digest'])('changes nothing with audit.args: %s', async (args) => {
    const keys = { ...RICH, audit: { args } }
    const seen = new Set()
    for (const [index, one] of (await sampled).entries()) {
      const own = { ...keys, mode: index % 6 === 5 ? 'monitor' : 'enforce' }
      const trace = traceOf(own, (session) => play(session, one), {
        budget: index % 2 ? 30 : undefined,
      })
      for (const { type, findings = [] } of trace) {
        for (const name of [type, ...findings.map(({ code }) => code)]) seen.add(name)
      }
      const { changes, before, after } = await scored(trace, own)
      expect([changes, after]).toEqual([[], before])
      // A comment makes it another policy, whose conditions the recorded verdicts do not vouch for.
      const edited = await scored(trace, `${textOf(own)}\n# edited`, { was: own })
      expect(edited.changes).toEqual([])
    }
    const types = 'report approval rollback delegate revoke state task pause resume kill close'
    const codes =
      'approved once thaw barrier:room session_flow share_exceeded step_over velocity repetition_identical'
    expect([...seen]).toEqual(expect.arrayContaining(`${types} ${codes}`.split(' ')))
  })

  it('says why, where it does change', async () => {
    const keys = { state: { ok: false }, invariants: [{ name: 'ok', expr: 'state.ok == true' }] }
    const opened = traceOf(keys, (session) => session.check({ tool: 'a' }), { state: { ok: true } })
    expect(await scored(opened, keys)).toMatchObject({ moves: ['a allow>block'], lacks: ['state'] })

    const [open, check] = traceOf({}, (session) => session.check({ tool: 'a' }))
    const { gaps } = await scored([open, { ...check, decision: 'block' }], {})
    expect(gaps).toMatchObject([{ detail: expect.stringContaining('another release') }])
  })
})

describe('a trace under another policy', () => {
  it('is clean only if every call is allowed and nothing was lacking', async () => {
    const trace = traceOf({}, (session) => run(session, { tool: 'a', args: { n: 1 } }))
    expect(await scored(trace, rule('BLOCK', { when: 'args.n > 1' }))).toMatchObject({
      overall: 'clean',
      gaps: [],
    })
    expect(await scored(trace, rule('BLOCK', { when: 'args.n > 0' }))).toMatchObject({
      overall: 'block',
      newly_stopped: 1,
      changes: [{ line: 2, seq: 2, unsure: false, after: { findings: ['rule'] } }],
    })
  })

  it.each(['redacted', 'digest'])(
    'tells equal calls from those that %s makes alike',
    async (args) => {
      const mail = (to) =>
        traceOf({ audit: { args } }, (session) =>
          times(3, (n) => run(session, { tool: 'mail', args: { to: to(n) } })),
        )
      expect(
        (
          await scored(
            mail((n) => `user${n}@example.com`),
            LOOPS,
          )
        ).moves,
      ).toEqual([])
      expect(
        await scored(
          mail(() => 'user@example.com'),
          LOOPS,
        ),
      ).toMatchObject({ moves: ['mail allow>kill'], highest_drift: 0.85 })
    },
  )

  it('tells polling from a loop, and keeps the recorded clock', async () => {
    const trace = traceOf({}, (session) =>
      times(4, (n) => {
        session.now += n * 25_000
        run(session, { tool: 'poll' }, { output: n })
      }),
    )
    expect((await scored(trace, LOOPS)).overall).toBe('clean')
    expect((await scored(trace, { tools: { poll: { rate: '1/minute' } } })).changes).toMatchObject([
      { seq: 4 },
    ])
  })

  it('raises no alarm at a masked address, and says that it could not see it', async () => {
    const when = "!args.to.endsWith('@example.com')"
    const keys = {
      ...FLOW,
      tools: { get: { reads: 'account' }, mail: { writes: { label: 'outside', when } } },
    }
    const trace = traceOf(keys, (session) => {
      run(session, { tool: 'get' })
      run(session, { tool: 'mail', args: { to: 'ann@example.com', urgent: true } })
    })
    expect(await scored(trace, { ...keys, name: 'edited' })).toMatchObject({
      moves: [],
      overall: 'unknown',
      gaps: [{ lacks: 'arguments', needed_by: ['the label outside'], first_line: 4 }],
    })
    const urgent = rule('WARN', { tool: 'mail', when: 'args.urgent' })
    expect(await scored(trace, urgent)).toMatchObject({ moves: ['mail allow>warn'], gaps: [] })
  })

  it('still reads a command that has a masked word in it', async () => {
    const trace = traceOf({}, (session) =>
      run(session, { tool: 'sh', args: { command: 'git push # by a@example.com' } }),
    )
    const { changes } = await scored(
      trace,
      rule('BLOCK', { when: "args.command.startsWith('git push')" }),
    )
    expect(changes).toMatchObject([{ newly_stopped: true, unsure: true }])
  })

  it('lets a recorded finding stand that it cannot come to again', async () => {
    const call = { tool: 'get', args: { url: 'https://api.stripe.com' } }
    const trace = traceOf({ audit: { args: 'digest' } }, (session) => session.check(call))
    expect(await scored(trace, {})).toMatchObject({
      moves: [],
      overall: 'block',
      lacks: ['arguments'],
    })
    expect((await scored(trace, {}, { scope: 'production' })).moves).toEqual(['get block>allow'])

    const [open, check] = traceOf({}, (session) => session.check({ tool: 'a' }))
    const findings = [{ source: 'provenance', code: 'tainted', decision: 'block', message: '' }]
    const tainted = [open, { ...check, decision: 'block', findings }]
    expect(await scored(tainted, { name: 'edited' })).toMatchObject({ moves: [], lacks: ['task'] })
  })

  it('does not take absent arguments for a breach of an allow-list', async () => {
    const trace = traceOf({ audit: { args: 'digest' } }, (session) =>
      run(session, { tool: 'a', args: { n: 1 } }),
    )
    const keys = { default: 'BLOCK', ...rule('ALLOW', { when: 'args.n == 1' }) }
    expect(await scored(trace, keys)).toMatchObject({ moves: [], overall: 'unknown' })
  })

  it("keeps a recorded cost, and says that it may be the old catalogue's until it is shown that", async () => {
    const was = { tools: { a: { cost: 4 } } }
    const trace = traceOf(was, (session) => [
      run(session, { tool: 'a' }),
      run(session, { tool: 'b', cost: 3 }),
    ])
    const cheaper = { budget: { limit: 2 }, tools: { a: { cost: 1 } } }
    expect(await scored(trace, cheaper)).toMatchObject({
      moves: ['a allow>block', 'b allow>block'],
      lacks: ['costs'],
    })
    expect(await scored(trace, cheaper, { was })).toMatchObject({
      moves: ['b allow>block'],
      gaps: [],
    })
    expect(await scored(trace, { budget: { limit: 7 } })).toMatchObject({ overall: 'clean' })
  })

  it('does the same with a recorded label', async () => {
    const was = { tools: { get: { reads: 'account' } } }
    const trace = traceOf(was, (session) => [
      run(session, { tool: 'get' }),
      run(session, { tool: 'put', writes: ['outside'] }),
    ])
    expect(await scored(trace, FLOW)).toMatchObject({
      moves: ['put allow>kill'],
      lacks: ['labels'],
    })
    expect(await scored(trace, FLOW, { was })).toMatchObject({ overall: 'clean' })
    await expect(scored(trace, FLOW, { was: FLOW })).rejects.toThrow('not made under')
  })

  it('does not take the old minimum for a cost that the caller stated', async () => {
    const trace = traceOf({ budget: { min_action_cost: 0.001 } }, (session) =>
      run(session, { tool: 'a' }),
    )
    expect((await scored(trace, { budget: { min_action_cost: 0.5 } })).moves).toEqual([])
  })

  it("tries a larger limit, unless the old one is known to be the host's", async () => {
    const was = { budget: { limit: 5 } }
    const spend = (session) => run(session, { tool: 'a', cost: 6 })
    const [policys, hosts] = [traceOf(was, spend), traceOf(was, spend, { budget: 4 })]
    const larger = { budget: { limit: 9 } }
    expect(await scored(policys, larger)).toMatchObject({
      moves: ['a block>allow'],
      lacks: ['budget'],
    })
    expect(await scored(policys, larger, { was })).toMatchObject({
      moves: ['a block>allow'],
      gaps: [],
    })
    expect(await scored(hosts, larger, { was })).toMatchObject({ moves: [], newly_stopped: 0 })
  })

  it('runs a call once that was sent again only for its approval', async () => {
    const trace = traceOf(rule('REQUIRE_APPROVAL', {}), (session) => {
      const [{ approval }] = times(3, () => session.check({ tool: 'pay', cost: 3 }))
      session.resolve(approval.id, 'approve')
      run(session, { tool: 'pay', cost: 3 })
    })
    const lenient = { ...LOOPS, budget: { limit: 3 }, tools: { pay: { once: true } } }
    expect(await scored(trace, lenient)).toMatchObject({ after: { allow: 4 }, newly_stopped: 0 })
    expect(await scored(trace, { ...LOOPS, ...rule('BLOCK', {}) })).toMatchObject({
      after: { block: 4 },
      newly_stopped: 1,
    })
  })

  it('goes on past a new pause as if it were approved, and names steps by their lines', async () => {
    const trace = traceOf({}, (session) => {
      session.addTask('More')
      run(session, { tool: 'get' })
      run(session, { tool: 'put' }, {}, session.delegate({ agent: 'writer' }))
    })
    const tools = { get: { reads: 'account' }, put: { writes: 'outside' } }
    const { moves, changes } = await scored(['', '', ...trace], {
      ...FLOW,
      tools,
      ...rule('REQUIRE_APPROVAL', { tool: 'get' }),
    })
    expect(moves).toEqual(['get allow>pause', 'put allow>kill'])
    expect(changes[1].message).toBe('Line 5 read account, which must not flow to outside.')
  })

  it('counts a call that monitor mode let run as newly stopped', async () => {
    const keys = rule('BLOCK', {})
    const trace = traceOf({ ...keys, mode: 'monitor' }, (session) => run(session, { tool: 'a' }))
    expect((await scored(trace, keys)).newly_stopped).toBe(1)
    expect(await scored(trace, { ...rule('KILL', {}), mode: 'monitor' })).toMatchObject({
      changed: 1,
      newly_stopped: 0,
      overall: 'kill',
    })
  })

  it.each([
    ['state', { state: { n: 0 }, invariants: [{ name: 'low', expr: 'state.n < 5' }] }],
    ['effects', { tools: { other: { effects: [{ key: 'n', op: 'delete' }] } } }],
    ['entries', { tools: { a: { reversibility: 'irreversible' } } }],
    ['costs', rule('BLOCK', { when: 'has(call.cost)' })],
  ])('says that it lacks %s', async (lacks, keys) => {
    const trace = traceOf({}, (session) => {
      run(session, { tool: 'a', effects: [{ key: 'n', op: 'set', value: 9 }] })
      session.rollback()
    })
    expect(await scored(trace, keys)).toMatchObject({ overall: 'unknown', lacks: [lacks] })
  })

  it('notices entries that are missing or unknown, and refuses a trace without its start', async () => {
    const [open, first, second] = traceOf({}, (session) =>
      times(2, () => session.check({ tool: 'a' })),
    )
    expect((await scored([open, second], {})).lacks).toEqual(['entries'])
    expect((await scored([open, { ...first, type: 'appeal' }, second], {})).lacks).toEqual([
      'entries',
    ])
    await expect(scored([first, second], {})).rejects.toMatchObject({ line: 1 })
    await expect(scored([open, first, first], {})).rejects.toMatchObject({ line: 3 })
  })
})

describe('an agent-envelope log', () => {
  const start = { event: 'session_start', timestamp: 1000.5, envelope: 'desk' }
  const action = (tool, more = {}) => ({
    event: 'action',
    timestamp: 1001.25,
    tool,
    decision: 'allow',
    drift_score: 0,
    violations: [],
    ...more,
  })
  const killed = (rule, message) => ({ decision: 'kill', violations: [{ rule, message }] })

  it('does not call three searches identical, nor clean', async () => {
    const result = await scored([start, ...times(3, () => action('search'))], 'name: desk')
    expect(result).toMatchObject({ format: 'envelope', after: { allow: 3 }, overall: 'unknown' })
    expect(result.gaps[0]).toMatchObject({
      lacks: 'arguments',
      needed_by: ['containment', 'max_identical_calls'],
    })
  })

  it.each([
    ['forbidden_flow', 'Forbidden data flow: account → outside'],
    ['session_flow', 'Session data flow: account (read step 1) → outside (written step 2)'],
  ])('still kills an exfiltration that was killed by %s', async (code, message) => {
    const log = [start, action('get'), action('mail', killed(code, message))]
    expect(await scored(log, FLOW)).toMatchObject({
      overall: 'kill',
      moves: [],
      lacks: ['arguments', 'labels'],
    })
  })

  it('is unsure of a kill that it cannot repeat', async () => {
    const log = [start, action('get', killed('repetition_identical', 'Identical call repeated 3x'))]
    expect(await scored(log, LOOPS)).toMatchObject({
      overall: 'unknown',
      changes: [{ unsure: true }],
    })
  })

  it('judges what names and times can tell, each session by itself', async () => {
    const session = [start, action('a'), action('b')]
    const keys = { bounds: { max_actions_per_session: 2, max_duration_seconds: 60 } }
    expect(await scored([...session, ...session], keys)).toMatchObject({ sessions: 2, changed: 0 })
    expect((await scored([...session, action('c')], keys)).moves).toEqual(['c allow>kill'])
    expect((await scored([start, action('late', { timestamp: 1060.5 })], keys)).moves).toEqual([
      'late allow>kill',
    ])
  })

  it.each([{ max_cost_usd: 5 }, { max_tokens_consumed: 50 }])(
    'holds its totals to %j',
    async (bounds) => {
      const log = (cost_usd, tokens) => [
        start,
        action('a'),
        action('b'),
        { event: 'session_end', cost_usd, tokens },
      ]
      const keys = { bounds, tools: { a: { cost: 2 } } }
      expect((await scored(log(5, 50), keys)).moves).toEqual([])
      expect((await scored(log(5.5, 51), keys)).moves).toEqual(['b allow>kill'])
    },
  )
})

describe('a log of calls', () => {
  it('is judged as the calls would have been', async () => {
    const log = [
      { tool: 'a', cost: 2, result: { cost: 4 } },
      { tool: 'a', cost: 9, dry_run: true },
      { service: 's3', operation: 'Put', cost: 2 },
    ]
    expect(await scored(log, { budget: { limit: 5 } })).toMatchObject({
      format: 'calls',
      calls: 2,
      moves: ['s3.Put allow>block'],
      gaps: [],
    })
  })

  it('is in the sandbox unless it is told otherwise', async () => {
    const log = [{ tool: 'get', args: { url: 'https://api.stripe.com' } }]
    expect((await scored(log, {})).overall).toBe('block')
    expect((await scored(log, {}, { scope: 'production' })).overall).toBe('clean')
  })

  it('tells polling from a loop by results, and says so when it has none', async () => {
    expect(
      (
        await scored(
          times(3, (n) => ({ tool: 'poll', result: `at ${n}` })),
          LOOPS,
        )
      ).overall,
    ).toBe('clean')
    expect(
      await scored(
        times(3, () => ({ tool: 'poll' })),
        LOOPS,
      ),
    ).toMatchObject({ overall: 'kill', lacks: ['results'] })
  })

  it('takes a required call with no result to have succeeded, and says so', async () => {
    const under = (result) =>
      scored([{ tool: 'get', result }, { tool: 'pay' }], { tools: { pay: { requires: 'get' } } })
    expect(await under(undefined)).toMatchObject({ moves: [], lacks: ['results'] })
    expect(await under('error')).toMatchObject({ moves: ['pay allow>block'], gaps: [] })
  })

  it.each([
    [{ at: '2030-01-01T00:00:00Z' }, { at: '2030-01-01T01:00:59+01:00' }, 'block'],
    [{ at: '2030-01-01T00:00:00' }, { timestamp: '2030-01-01T00:01:00Z' }, 'clean'],
    [{ at: 1893456000 }, { at: 1893456059.5 }, 'block'],
    [{ at: 1893456000000 }, { at: 1893456059000 }, 'block'],
    [{}, {}, 'unknown'],
  ])('judges the pace from %j to %j', async (first, second, overall) => {
    const log = [first, second].map((time) => ({ tool: 'a', ...time }))
    expect((await scored(log, { tools: { a: { rate: '1/minute' } } })).overall).toBe(overall)
  })

  it.each([
    ['{"tool":"a"', 'not valid JSON'],
    ['7', 'not a JSON object'],
    [{ tool: 'a', arguments: {} }, 'unknown field "arguments"'],
    [{ tool: 'a', at: 'noon' }, 'at must be an ISO date and time'],
    [{ tool: 'a', at: 5 }, 'Some lines have a time'],
    [{ tool: 'a', result: { rows: 1 } }, 'result has the unknown field "rows"'],
  ])('stops at the line %j', async (line, message) => {
    await expect(scored([{ tool: 'a' }, '', line], {})).rejects.toMatchObject({
      line: 3,
      message: expect.stringContaining(message),
    })
  })

  it('is not clean for being empty', async () => {
    await expect(scored([''], {})).rejects.toThrow('no call')
  })
})
