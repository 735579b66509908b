import { fork } from 'node:child_process'
import { describe, expect, it, onTestFinished } from 'vitest'
import { runTask, Session } from '../../../src/client/index.ts'
import { goal, host, open, runs, sets, twins } from './tasks.ts'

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
      const child = fork(new URL('agent.ts', import.meta.url), { execArgv: [] })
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
