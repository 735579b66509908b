import { type Expression, Failure, Meter } from '../policy/expression.ts'
import type { CallContext, Footprint, Label, Policy, ToolSpec } from '../policy/policy.ts'
import { bindCall } from '../policy/variables.ts'
import { type Effect, sortedSet } from '../protocol/call.ts'
import type { JsonObject } from '../protocol/json.ts'
import { describeLimit, LIMITS } from '../protocol/limits.ts'
import { type Micros, toMicros } from '../protocol/money.ts'
import { block, type Finding } from '../protocol/verdict.ts'

/** What a call costs and touches. The catalogue says so, and the caller can only add to it. */
export function footprintOf(
  policy: Policy,
  context: CallContext,
): { footprint: Footprint; findings: Finding[] } {
  const { call, meter = new Meter() } = context
  const spec = policy.tool(call.tool)
  const bindings = bindCall(context)
  const findings: Finding[] = []

  let price = typeof spec.cost === 'object' ? computePrice(spec.cost, bindings, meter) : spec.cost
  if (price instanceof Failure) {
    const message = `The cost of this call cannot be worked out: ${price.reason}.`
    findings.push(block('budget', 'cost_not_evaluable', message))
    price = undefined
  }
  const cost = call.cost === undefined ? price : Math.max(toMicros(call.cost), price ?? 0)

  const effects = computeEffects(spec, bindings, meter, findings)
  const reserved = new Set<string>()
  for (const effect of call.effects) {
    if (policy.reservedKeys.has(effect.key)) reserved.add(effect.key)
    else effects.push(effect)
  }
  for (const key of reserved) {
    const message = `Only the policy may change ${key}. Send the call without that effect.`
    findings.push({ ...block('session', 'effect_reserved', message), subject: key })
  }

  const join = (labels: Label[], stated: string[]) => {
    const applying = labels.filter(({ when }) => when?.evaluate(bindings, meter) !== false)
    return sortedSet([...applying.map(({ label }) => label), ...stated])
  }
  const footprint = {
    price,
    cost,
    effects,
    reads: join(spec.reads, call.reads),
    writes: join(spec.writes, call.writes),
    reversible: call.reversible && spec.reversibility !== 'irreversible',
  }
  return { footprint, findings }
}

function computePrice(
  cost: Expression<'number'>,
  bindings: JsonObject,
  meter: Meter,
): Micros | Failure {
  const amount = cost.evaluate(bindings, meter)
  if (amount instanceof Failure) return amount
  if (amount < 0) return new Failure('it is negative')
  if (amount > LIMITS.money) return new Failure(`it is past ${describeLimit('money')}`)
  // Three times 0.1 is 0.30000000000000004, which would be rounded up to a further millionth.
  return toMicros(Number(amount.toPrecision(15)))
}

function computeEffects(spec: ToolSpec, bindings: JsonObject, meter: Meter, findings: Finding[]) {
  return spec.effects.flatMap(({ expr, ...effect }): Effect[] => {
    if (!expr) return [effect]
    const value = expr.evaluate(bindings, meter)
    if (!(value instanceof Failure)) return [{ ...effect, value }]
    const message = `What this call does to ${effect.key} cannot be worked out: ${value.reason}.`
    findings.push({ ...block('session', 'effect_not_evaluable', message), subject: effect.key })
    return []
  })
}
