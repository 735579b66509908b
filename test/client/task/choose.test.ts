import { MockLanguageModelV4 } from 'ai/test'
import { describe, expect, it, vi } from 'vitest'
import { taskModel } from '../../../src/client/adapters/ai.ts'
import { runTask } from '../../../src/client/index.ts'
import { commandModel } from '../../../src/node/command-model.ts'
import { adds, fail, goal, never, open, runs, sets, twins, work } from './tasks.ts'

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
