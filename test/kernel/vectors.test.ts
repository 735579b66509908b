import { describe, expect, it } from 'vitest'
import { refusal, START, sessionUnder } from '../support/verdicts.ts'
import vectors from '../vectors/kernel.json'

const CHECK_NAMES = {
  below_min_cost: 'MinCost',
  budget_exceeded: 'Budget',
  step_limit: 'Termination',
}

const passed = (remaining) => ({ approved: true, remaining })

/** Where the right answer is not the one that ConstrAI gave. Steps are by index. */
const CORRECTED = {
  // A call may set the stop flag. It is the calls after it that are refused.
  'dev-kernel-021': { steps: { 0: passed(50) }, final_state: { stopped: true }, step_count: 1 },
  'dev-kernel-046': {
    steps: { 2: passed(47) },
    final_state: { done: true, n: 3 },
    remaining: 47,
    spent_gross: 3,
    step_count: 3,
  },
  // An emergency tool passes the budget, and is charged only what is left.
  'dev-kernel-022': {
    steps: { 1: passed(0) },
    final_state: { n: 1, stopped: true },
    step_count: 2,
  },
}

/**
 * ConstrAI skips its invariants once the budget has refused, and Kedge lists every finding. These
 * are all the invariants that it passed over, by step.
 */
const SKIPPED = {
  'dev-kernel-014': { 0: { failed: ['Invariant:rate_limit:n'] } },
  'dev-kernel-057': { 6: { warned: ['Invariant:string_length:out'] } },
}

function play(session, { id, rollback, ...call }) {
  if (rollback) {
    const rolled_back = refusal(() => session.rollback()) === 'no refusal'
    return { rolled_back, remaining: session.view().budget.remaining }
  }
  const { allowed, budget, findings } = session.check({ tool: id, ...call })
  const named = (decision) =>
    findings
      .filter((finding) => finding.decision === decision)
      .map(({ source, code }) => (source === 'invariant' ? `Invariant:${code}` : CHECK_NAMES[code]))
      .filter(Boolean)
  return {
    approved: allowed,
    remaining: budget.remaining,
    failed: named('block'),
    warned: named('warn'),
  }
}

function rightAnswer({ id, expected }) {
  const steps = Object.assign([...expected.steps], CORRECTED[id]?.steps).map((step, index) => {
    if ('rolled_back' in step) return step
    const { failed = [], warned = [] } = SKIPPED[id]?.[index] ?? {}
    return {
      ...step,
      failed: [...(step.failed ?? []), ...failed],
      warned: [...(step.warned ?? []), ...warned],
    }
  })
  return { ...expected, ...CORRECTED[id], steps }
}

describe("ConstrAI's vectors", () => {
  it.each(vectors.cases)('$id: $name', (vector) => {
    const { budget: limit, min_action_cost, emergency_actions: emergency, now } = vector
    const invariants = vector.invariants.map(({ factory, args, enforcement }) => ({
      type: factory,
      ...args,
      enforcement,
    }))
    const session = sessionUnder(
      { budget: { limit, min_action_cost, emergency }, invariants },
      { state: vector.initial_state, now: now ? now * 1000 : START },
    )
    const steps = vector.steps.map((step) => play(session, step))
    const { state, budget, steps: step_count } = session.view()
    expect({
      steps,
      final_state: state,
      remaining: budget.remaining,
      spent_gross: budget.gross,
      step_count,
    }).toEqual(rightAnswer(vector))
  })
})
