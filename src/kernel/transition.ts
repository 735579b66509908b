import type { Meter } from '../policy/expression.ts'
import type { CallContext, Footprint } from '../policy/policy.ts'
import type { JsonObject } from '../protocol/json.ts'
import type { Finding } from '../protocol/verdict.ts'
import { checkBarriers } from './barriers.ts'
import { checkContract } from './contracts.ts'
import { simulate } from './effects.ts'
import { checkInvariants } from './invariants.ts'
import { checkLevels } from './levels.ts'
import { checkAvoided } from './planning/avoid.ts'
import type { SessionContext } from './state.ts'

export interface Proposal extends Omit<CallContext, 'scope'> {
  footprint: Footprint
}

/** The values after a call, with every finding that depends on its effects. */
export function checkTransition(
  session: SessionContext,
  proposal: Proposal,
  meter: Meter,
): { next: JsonObject; findings: Finding[] } {
  const { call, footprint } = proposal
  const simulation = simulate(session.state.values, footprint.effects)
  const next = 'next' in simulation ? simulation.next : session.state.values
  const findings = [
    ...('refusal' in simulation ? [simulation.refusal] : []),
    ...checkContract(session, proposal, meter),
    ...checkInvariants(session, proposal, next, meter),
    ...checkBarriers(session, next, meter),
    ...checkAvoided(session.policy, next, meter),
    ...checkLevels(session, call.tool, footprint),
  ]
  return { next, findings }
}
