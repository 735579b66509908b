import { execFile, fork } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { promisify } from 'node:util'
import { MockLanguageModelV4 } from 'ai/test'
import { createAgent } from 'langchain'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { taskModel } from '../../src/client/adapters/ai.ts'
import { taskTool } from '../../src/client/adapters/langchain.ts'
import { runTask, Session } from '../../src/client/index.ts'
import { commandModel } from '../../src/node/command-model.ts'
import { samplesOf } from '../support/samples.ts'
import { INJECTION, startHost } from './host.ts'
import { scripted } from './models.ts'

for (const prefix of ['LANGSMITH', 'LANGCHAIN']) {
  for (const name of ['TRACING', 'TRACING_V2']) vi.stubEnv(`${prefix}_${name}`, 'false')
}

const host = await startHost()
let policies = 0

async function open(policy = {}, state = {}) {
  const name = `task-${policies++}`
  await host.kedge.putPolicy(name, JSON.stringify({ kedge: 1, budget: { limit: 100 }, ...policy }))
  return host.kedge.open({ policy: name, scope: 'production', state })
}

let results = 0
const work = () => `Result ${results++}.`
const never = () => new Promise(() => {})
const fail = () => {
  throw new Error('Crashed.')
}
const action = (tool, effect, run = work, call = {}) => ({
  call: { tool, cost: 1, effects: [effect], ...call },
  run: vi.fn(run),
})
const sets = (tool, key, ...rest) => action(tool, { key, op: 'set', value: true }, ...rest)
const adds = (tool, key, ...rest) => action(tool, { key, op: 'increment', value: 1 }, ...rest)
const runs = (...actions) => actions.map(({ run }) => run.mock.calls.length)
const failsOnce = () => vi.fn(work).mockImplementationOnce(fail)

const goal = { description: 'Finish', test: (state) => state.done }
const countTo = (n) => ({ description: 'Count', test: (state) => state.n >= n })
const twins = () => [sets('first', 'done'), sets('second', 'done')]
const ASK = { rules: [{ id: 'ask', action: 'REQUIRE_APPROVAL', match: { tool: 'deploy' } }] }

describe('endings', () => {
  it("reaches the goal, and gives ConstrAI's keys", async () => {
    const task = { goal: countTo(8), actions: [adds('count', 'n')] }
    expect(await runTask(await open(), task)).toEqual({
      goal_achieved: true,
      termination_reason: 'goal_achieved',
      total_cost: 8,
      total_steps: 8,
      goal_progress: 1,
      execution_time_s: expect.any(Number),
      actions_attempted: 8,
      actions_succeeded: 8,
      actions_rejected_safety: 0,
      actions_rejected_reasoning: 0,
      rollbacks: 0,
      llm_calls: 0,
      errors: [],
      attestations: [],
    })
  })

  const ceiling = { invariants: [{ type: 'resource_ceiling', key: 'n', ceiling: 1 }] }
  const flip = action('flip', { key: 'n', op: 'multiply', value: -1 })
  it.each([
    ['budget_exhausted', 'the budget is spent', 3, { budget: { limit: 3 } }, {}],
    ['step_limit', "the policy's steps are taken", 2, { budget: { max_steps: 2 } }, {}],
    ['step_limit', 'its own steps are taken', 3, {}, { maxSteps: 3 }],
    [
      'max_consecutive_failures',
      'all fails',
      2,
      {},
      { actions: [adds('a', 'n', fail)], maxFailures: 2 },
    ],
    [
      'llm_requested_stop',
      'told to',
      0,
      {},
      { actions: twins(), model: () => ({ should_stop: true }) },
    ],
    [
      'stuck_detected',
      'successes make no progress',
      6,
      {},
      { goal: { ...goal, progress: () => 0.5 } },
    ],
    ['stuck_detected', 'the state goes round', 6, { state: { n: 1 } }, { actions: [flip] }],
    ['stuck_detected', 'nothing would change', 1, {}, { actions: [sets('a', 'other')] }],
    [
      'unrecoverable_error',
      'an invariant is broken at the start',
      0,
      { ...ceiling, state: { n: 5 } },
      {},
    ],
    ['unrecoverable_error', 'the state cannot be read', 0, {}, { state: fail }],
    ['unrecoverable_error', 'the state never comes', 0, {}, { state: never, timeoutMs: 20 }],
    [
      'unrecoverable_error',
      'the test gives a promise',
      0,
      {},
      { goal: { ...goal, test: async () => false } },
    ],
  ])('ends with %s when %s', async (termination_reason, _, total_steps, policy, task) => {
    const result = await runTask(await open(policy), { goal, actions: [adds('a', 'n')], ...task })
    expect(result).toMatchObject({ goal_achieved: false, termination_reason, total_steps })
  })

  it.each(['kill', 'close', 'pause'])("ends on an operator's %s", async (verb) => {
    const session = await open()
    const actions = [adds('a', 'n', () => session[verb]().then(work))]
    const result = await runTask(session, { goal, actions, maxWaitMs: 50 })
    expect([result.termination_reason, ...runs(...actions)]).toEqual(['unrecoverable_error', 1])
  })

  it('throws on an abort, even if the action ignores it', async () => {
    const aborting = new AbortController()
    const actions = [sets('a', 'done', () => never(aborting.abort()))]
    const running = runTask(await open(), { goal, actions, signal: aborting.signal })
    await expect(running).rejects.toMatchObject({ code: 'aborted' })
  })

  it.each([
    ['maxSteps', { maxSteps: Infinity }],
    ['timeoutMs', { timeoutMs: Infinity }],
    ['actions', { actions: [] }],
    ['one id', { actions: [sets('a', 'x'), sets('a', 'y')] }],
    ['taskModel', { model: new MockLanguageModelV4() }],
    ['"attestors". It belongs in goal', { attestors: [] }],
    ['Did you mean attestors?', { goal: { ...goal, attestor: {} } }],
    ['Did you mean maxSteps?', { max_steps: 1 }],
    ['Did you mean probes?', { probe: {} }],
    ['"effects". It belongs in call', { actions: [{ ...sets('a', 'x'), effects: [] }] }],
    ['Did you mean effects?', { actions: [sets('a', 'x', work, { effect: [] })] }],
    ['It belongs in an action', { actions: [sets('a', 'x', work, { atomic: true })] }],
    ['Did you mean timeoutMs?', { goal: { ...goal, attestors: [{ name: 'a', timeout: 1 }] } }],
    ['Valid options: description, test', { goal: { ...goal, zzzzzzzzzzzz: 1 } }],
    ['quorum', { goal: { ...goal, quorum: 1 } }],
    ['counts twice', { goal: { ...goal, attestors: [{ name: 'a' }, { name: 'a' }] } }],
  ])('refuses a wrong setting, and says "%s"', async (words, task) => {
    await expect(runTask(await open(), { goal, actions: twins(), ...task })).rejects.toThrow(words)
  })
})

describe('the model', () => {
  const SECOND = '{"reasoning": "a \\" and a }", "chosen_action_id": "second"}'
  const content = [{ type: 'text', text: SECOND }]
  const usage = { inputTokens: { total: 1 }, outputTokens: { total: 1 } }
  const doGenerate = { content, usage, finishReason: { unified: 'stop' }, warnings: [] }

  it.each([
    ['a function', () => ({ chosen_action_id: 'second' })],
    [
      'prose and fences',
      () => `Not {"chosen_action_id": "first"} but\n\`\`\`json\n${SECOND}\n\`\`\` {ok}`,
    ],
    ['the AI SDK', taskModel(new MockLanguageModelV4({ doGenerate }))],
    ['a program', commandModel({ command: 'printf', args: ['%s', SECOND] })],
  ])('chooses as %s', async (_, model) => {
    const actions = twins()
    const result = await runTask(await open(), { goal, actions, model })
    expect(result).toMatchObject({ goal_achieved: true, llm_calls: 1, errors: [] })
    expect(runs(...actions)).toEqual([0, 1])
  })

  it.each([
    ['throws', fail, 0],
    ['hangs', never, 0],
    ['rambles', () => 'Let me think {', 1],
    ['gives nothing', () => null, 1],
    ['says "false"', () => ({ should_stop: 'false' }), 1],
    ['invents an action', () => ({ chosen_action_id: 'constructor' }), 1],
  ])('is done without when it %s', async (_, model, actions_rejected_reasoning) => {
    const result = await runTask(await open(), { goal, actions: twins(), model, timeoutMs: 200 })
    expect(result).toMatchObject({ goal_achieved: true, actions_rejected_reasoning })
    expect(result.errors).toHaveLength(1)
  })

  it('is not asked when one action dominates', async () => {
    const actions = [sets('dear', 'done', work, { cost: 25 }), sets('cheap', 'done')]
    const result = await runTask(await open(), { goal, actions, model: fail })
    expect([result.llm_calls, ...runs(...actions)]).toEqual([0, 0, 1])
  })

  it('is not needed to leave a cheap action that gets nowhere', async () => {
    const actions = [adds('fidget', 'n'), sets('finish', 'done', work, { cost: 25 })]
    const result = await runTask(await open(), { goal: { ...goal, progress: () => 0 }, actions })
    expect(result.goal_achieved).toBe(true)
  })

  it('sees only the state that matters, and nothing that a tool said', async () => {
    const session = await open({}, { done: false, _hint: 'hurry', salary: 12345 })
    const model = vi.fn(({ recent }) => ({ chosen_action_id: 'leak', should_stop: !!recent[0] }))
    const leak = sets('leak', 'x', () => Promise.reject(new Error('Secret words.')))
    await runTask(session, { goal, actions: [...twins(), leak], model })
    const [[first], [second]] = model.mock.calls
    expect(first.state).toEqual({ done: false, _hint: 'hurry' })
    expect(second.prompt).toContain('{"id":"leak","outcome":"failed"}')
    expect(first.prompt + second.prompt).not.toMatch(/salary|Secret/)
  })
})

describe('what is admissible', () => {
  const NEEDS_TEST = { tools: { deploy: { requires: ['test'] } } }

  it.each([
    ['a dependency', NEEDS_TEST],
    ['an approval', ASK],
    ['a gated prior', { planning: { priors: 'cost_aware' } }],
  ])('is not widened past %s, by the model or by being alone', async (_, policy) => {
    const deploy = sets('deploy', 'done', work, { cost: 40 })
    const model = vi.fn(() => ({ chosen_action_id: 'deploy' }))
    for (const others of [[], [sets('a', 'a'), sets('b', 'b')]]) {
      const result = await runTask(await open(policy), {
        goal,
        actions: [deploy, ...others],
        model,
      })
      expect(result.termination_reason).toBe('unrecoverable_error')
    }
    expect([model.mock.calls.length, ...runs(deploy)]).toEqual([1, 0])
  })

  it('ends in order when a forbidden state is met after one good step', async () => {
    const session = await open({
      state: { n: 0 },
      planning: { avoid: [{ name: 'two', when: 'state.n >= 2' }] },
    })
    const result = await runTask(session, { goal, actions: [adds('a', 'n')] })
    expect(result).toMatchObject({ termination_reason: 'unrecoverable_error', total_steps: 1 })
    expect((await session.view()).state).toEqual({ n: 1 })
  })

  it("waits for a dependency's delay", async () => {
    const session = await open({
      tools: { deploy: { requires: [{ tool: 'test', delay_seconds: 1 }] } },
    })
    const actions = [sets('deploy', 'done', Date.now), sets('test', 'tested', Date.now)]
    const result = await runTask(session, { goal, actions })
    expect(result).toMatchObject({ goal_achieved: true, actions_attempted: 2 })
    const [deployed, tested] = actions.map(({ run }) => run.mock.results[0].value)
    expect(deployed - tested).toBeGreaterThanOrEqual(1000)
  })

  it('runs a readiness probe again after what it watches', async () => {
    const session = await open({
      tools: { deploy: { requires: [{ tool: 'boot', probe: 'ping' }] } },
    })
    const ping = { call: { tool: 'ping' }, run: vi.fn(work) }
    const actions = [ping, sets('boot', 'up'), sets('deploy', 'done')]
    await runTask(session, { goal, actions })
    expect(runs(...actions)).toEqual([2, 1, 1])
  })

  it('repeats the probe that a dependency names, and nothing else', async () => {
    const start = { tool: 'start_db', delay_seconds: 1, probe: 'ping_db', ready: 'state.up' }
    const session = await open({ tools: { migrate: { requires: ['backup', start] } } })
    const plain = (tool) => ({ call: { tool, cost: 1 }, run: vi.fn(work) })
    const actions = [
      sets('ping_db', 'up'),
      plain('backup'),
      plain('start_db'),
      sets('migrate', 'done'),
    ]
    const result = await runTask(session, { goal, actions })
    expect([result.goal_achieved, ...runs(...actions)]).toEqual([true, 2, 1, 1, 1])
  })

  it('repeats no finished work that nothing requires', async () => {
    const actions = [sets('deploy', 'done'), sets('mail', 'mailed'), sets('test', 'tested')]
    const session = await open(NEEDS_TEST, { tested: true, mailed: true })
    await runTask(session, { goal, actions, maxWaitMs: 50 })
    expect(runs(...actions)).toEqual([1, 0, 1])
  })

  it('keeps to the order of dependencies in monitor mode', async () => {
    const actions = [sets('deploy', 'done'), sets('test', 'tested')]
    const model = () => ({ chosen_action_id: 'deploy' })
    await runTask(await open({ ...NEEDS_TEST, mode: 'monitor' }), { goal, actions, model })
    expect(runs(...actions)).toEqual([1, 1])
  })

  it('does groundwork that the state shows and nobody reports', async () => {
    const actions = [sets('deploy', 'done'), sets('test', 'tested')]
    await runTask(await open(NEEDS_TEST, { tested: true }), { goal, actions, maxWaitMs: 50 })
    expect(runs(...actions)).toEqual([1, 1])
  })

  it.each([
    ['approve', 'goal_achieved', 1],
    ['deny', 'stuck_detected', 0],
  ])('waits for a person to %s, and asks once', async (decision, termination_reason, ran) => {
    const actions = [sets('deploy', 'done')]
    const result = await runTask(await open(ASK), { goal, actions, ...host.deciding(decision) })
    expect(result).toMatchObject({ termination_reason, actions_attempted: 1 })
    expect(runs(...actions)).toEqual([ran])
  })
})

describe('the world', () => {
  it.each([
    ['a flag', goal, () => sets('a', 'done', failsOnce()), 2],
    ['a count', countTo(2), () => adds('a', 'n', failsOnce()), 3],
  ])('does not take %s from a failed step for the goal', async (_, goal, make, times) => {
    const actions = [make()]
    const result = await runTask(await open(), { goal, actions })
    expect([result.goal_achieved, ...runs(...actions)]).toEqual([true, times])
  })

  it.each([
    ['failed', (session, seq) => session.report({ seq, status: 'error' })],
    ['was never reported', () => {}],
  ])('does again what an earlier step that %s claims', async (_, end) => {
    const session = await open()
    await end(session, (await session.check(sets('a', 'done').call)).seq)
    const agent = new Session({ url: host.url, anchor: session.anchor })
    const state = async () => (await session.view()).state
    const attempt = async (run) => {
      const task = { goal, actions: [sets('a', 'done', run)], state, maxFailures: 1, maxWaitMs: 50 }
      const result = await runTask(agent, task)
      return [result.termination_reason, result.total_steps]
    }
    expect(await attempt(fail)).toEqual(['max_consecutive_failures', 1])
    expect(await attempt(work)).toEqual(['goal_achieved', 1])
    expect(await attempt(fail)).toEqual(['goal_achieved', 0])
  })

  it('ends on a count that an earlier step failed at, unless the goal is of other keys', async () => {
    const session = await open()
    await runTask(session, { goal, actions: [adds('a', 'n', fail)], maxFailures: 1 })
    const counting = { goal: countTo(1), actions: [adds('a', 'n')] }
    expect(await runTask(session, counting)).toMatchObject({
      termination_reason: 'unrecoverable_error',
      total_steps: 0,
      errors: [expect.stringContaining('n (step 2, failed)')],
    })
    expect((await runTask(session, { goal, actions: twins() })).goal_achieved).toBe(true)
    await session.setState({ n: 1 })
    expect((await runTask(session, counting)).goal_achieved).toBe(true)
  })

  it("doubts the catalogue's effects too", async () => {
    const session = await open({
      tools: { a: { effects: [{ key: 'done', op: 'set', value: true }] } },
    })
    const result = await runTask(session, {
      goal,
      actions: [{ call: { tool: 'a' }, run: fail }],
      maxFailures: 2,
    })
    expect(result.termination_reason).toBe('max_consecutive_failures')
  })

  it.each([
    [true, { rollbacks: 1, total_steps: 1, total_cost: 1 }],
    [false, { rollbacks: 0, total_steps: 2, total_cost: 2 }],
  ])('rolls back an atomic failure only if reversible (%s)', async (reversible, expected) => {
    const actions = [{ ...sets('a', 'done', failsOnce(), { reversible }), atomic: true }]
    expect(await runTask(await open(), { goal, actions })).toMatchObject(expected)
  })

  it('takes a broken guarantee for a failure', async () => {
    const session = await open({ tools: { a: { guarantee: "output == 'fine'" } } })
    const result = await runTask(session, { goal, actions: [sets('a', 'done')], maxFailures: 1 })
    expect(result.termination_reason).toBe('max_consecutive_failures')
  })

  it('holds back an action that has just failed', async () => {
    const times = []
    const actions = [sets('a', 'done', () => fail(times.push(Date.now())))]
    await runTask(await open(), { goal, actions, maxFailures: 2 })
    expect(times[1] - times[0]).toBeGreaterThanOrEqual(1000)
  })

  it('neither repeats nor undoes an action that overran', async () => {
    const actions = [{ ...sets('a', 'done', never), atomic: true }]
    const result = await runTask(await open(), { goal, actions, timeoutMs: 20 })
    expect(result).toMatchObject({ goal_achieved: false, actions_attempted: 1, rollbacks: 0 })
  })

  it('does not repeat an action whose result is withheld', async () => {
    const actions = [sets('a', 'done', () => INJECTION)]
    const result = await runTask(await open({ injection: { on_result: 'block' } }), {
      goal,
      actions,
    })
    expect(result).toMatchObject({ goal_achieved: true, actions_attempted: 1 })
    expect(result.errors).toEqual([expect.stringContaining('The tool has run')])
  })

  it.each([
    [undefined, true],
    [2, false],
  ])('counts only verified attestations towards a quorum of %s', async (quorum, achieved) => {
    const statuses = ['VERIFIED', 'FAILED', 'ERROR', 'TIMEOUT', 'SKIPPED']
    const attestors = statuses.map((status) => ({ name: status, attest: () => ({ status }) }))
    const task = { goal: { ...goal, attestors, quorum }, actions: twins() }
    const result = await runTask(await open(), task)
    expect(result).toMatchObject({ goal_achieved: achieved, goal_progress: Number(achieved) })
    expect(result.attestations.map(({ status }) => status)).toEqual(statuses)
  })

  it.each([
    ['agrees', (count) => count, 'goal_achieved', 'open', 3],
    ['differs', () => 0, 'unrecoverable_error', 'paused', 1],
    ['throws', fail, 'unrecoverable_error', 'paused', 0],
  ])('heeds a probe that %s', async (_, probe, termination_reason, status, total_steps) => {
    const session = await open({}, { n: 0 })
    const actions = [adds('a', 'n')]
    const probes = { n: () => probe(...runs(...actions)) }
    const result = await runTask(session, { goal: countTo(3), actions, probes })
    expect(result).toMatchObject({ termination_reason, total_steps })
    expect((await session.view()).status).toBe(status)
  })
})

describe('many agents', () => {
  it('needs a state function with an anchor', async () => {
    const agent = new Session({ url: host.url, anchor: (await open()).anchor })
    await expect(runTask(agent, { goal, actions: twins() })).rejects.toThrow('`state` function')
  })

  it.each([{ max_calls: 1 }, { once: true }])(
    'takes a lost race under %j for no failure',
    async (first) => {
      const session = await open({ tools: { first } })
      const actions = [sets('first', 'begun'), sets('second', 'done')]
      const model = async () => {
        await session.check(actions[0].call)
        return { chosen_action_id: 'first' }
      }
      const task = { goal, actions, model, maxFailures: 1, approvalTimeoutMs: 600_000 }
      const result = await runTask(session, task)
      expect(result).toMatchObject({ goal_achieved: true, actions_rejected_safety: 1, errors: [] })
      expect(runs(...actions)).toEqual([0, 1])
    },
  )

  it.each([
    [40, 'goal_achieved'],
    [41, 'budget_exhausted'],
  ])('keeps eight processes that want %i steps within a budget of 40', async (target, reason) => {
    const lay = { cost: 1, effects: [{ key: 'bricks', op: 'increment', value: 1 }] }
    // Until they are reported, the same call from eight agents looks like a loop.
    const drift = { repetition: { max_identical_calls: 50 } }
    const session = await open({ budget: { limit: 40 }, tools: { lay }, drift }, { bricks: 0 })
    const together = Promise.withResolvers()
    let started = 0
    const agent = async (_, index) => {
      const { anchor } = await session.delegate({ agent: `mason-${index}` })
      const child = fork(new URL('task-agent.ts', import.meta.url), { execArgv: [] })
      onTestFinished(() => child.kill())
      return new Promise((resolve, reject) => {
        child.on('close', (code) => reject(new Error(`An agent ended with ${code}.`)))
        child.on('message', async (message) => {
          if (message === 'state') return child.send((await session.view()).state)
          if (message !== 'start') return resolve(message)
          if (++started === 8) together.resolve()
          await together.promise
          child.send({ url: host.url, anchor, target })
        })
      })
    }
    const agents = await Promise.all(Array.from({ length: 8 }, agent))
    expect(agents.map((it) => it.termination_reason)).toEqual(Array(8).fill(reason))
    expect(agents.reduce((sum, { ran }) => sum + ran, 0)).toBe(40)
    expect(agents.filter(({ ran }) => ran > 0).length).toBeGreaterThan(1)
    expect(await session.view()).toMatchObject({ state: { bricks: 40 }, budget: { gross: 40 } })
  })
})

it("runs as a tool in LangChain's loop, and keeps errors from its model", async () => {
  const tools = [taskTool(await open(), { goal, actions: [sets('a', 'done', failsOnce())] })]
  const agent = createAgent({ model: scripted.langchain('run_task', {}), tools })
  const { content, artifact } = (await agent.invoke({ messages: 'Go.' })).messages[2]
  expect(JSON.parse(content)).toMatchObject({ goal_achieved: true, total_steps: 2 })
  expect(content).not.toContain('Crashed')
  expect(artifact.errors).toEqual(['a: Crashed.'])
})

it('runs the samples of the manual', async () => {
  const cwd = new URL('../../', import.meta.url)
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
