import { vi } from 'vitest'
import { startHost } from '../host.ts'

export const host = await startHost()

let policies = 0
export async function open(policy = {}, state = {}) {
  const name = `task-${policies++}`
  await host.kedge.putPolicy(name, JSON.stringify({ kedge: 1, budget: { limit: 100 }, ...policy }))
  return host.kedge.open({ policy: name, scope: 'production', state })
}

let results = 0
export const work = () => `Result ${results++}.`
export const never = () => new Promise(() => {})
export const fail = () => {
  throw new Error('Crashed.')
}

export const action = (tool, effect, run = work, call = {}) => ({
  call: { tool, cost: 1, effects: [effect], ...call },
  run: vi.fn(run),
})

export const sets = (tool, key, ...rest) => action(tool, { key, op: 'set', value: true }, ...rest)
export const adds = (tool, key, ...rest) =>
  action(tool, { key, op: 'increment', value: 1 }, ...rest)

export const runs = (...actions) => actions.map(({ run }) => run.mock.calls.length)
export const failsOnce = () => vi.fn(work).mockImplementationOnce(fail)

export const goal = { description: 'Finish', test: (state) => state.done }
export const countTo = (n) => ({ description: 'Count', test: (state) => state.n >= n })
export const twins = () => [sets('first', 'done'), sets('second', 'done')]

export const ASK = { rules: [{ id: 'ask', action: 'REQUIRE_APPROVAL', match: { tool: 'deploy' } }] }
