import { MockLanguageModelV4 } from 'ai/test'
import { createAgent } from 'langchain'
import { describe, expect, it } from 'vitest'
import { taskTool } from '../../../src/client/adapters/langchain.ts'
import { runTask } from '../../../src/client/index.ts'
import { scripted } from '../models.ts'
import {
  action,
  adds,
  countTo,
  fail,
  failsOnce,
  goal,
  never,
  open,
  runs,
  sets,
  twins,
  work,
} from './tasks.ts'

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

it("runs as a tool in LangChain's loop, and keeps errors from its model", async () => {
  const tools = [taskTool(await open(), { goal, actions: [sets('a', 'done', failsOnce())] })]
  const agent = createAgent({ model: scripted.langchain('run_task', {}), tools })
  const { content, artifact } = (await agent.invoke({ messages: 'Go.' })).messages[2]
  expect(JSON.parse(content)).toMatchObject({ goal_achieved: true, total_steps: 2 })
  expect(content).not.toContain('Crashed')
  expect(artifact.errors).toEqual(['a: Crashed.'])
})
