import { formatMoney, type Micros } from '../protocol/money.ts'
import type { BudgetPolicy, Envelope, Invariant, Level, Policy, ToolSpec } from './policy.ts'
import { RATE_UNITS } from './sections/tools.ts'

const FORMATS = { kedge: 'kedge 1', visus: 'visus', envelope: 'agent-envelope' }

const limit = (value: number | undefined, show: (value: number) => string = String) =>
  value === undefined ? 'no limit' : show(value)
const money = (micros?: Micros) => limit(micros, formatMoney)
const seconds = (ms: number) => `${ms / 1000} s`
const list = (items: string[]) => items.join(', ') || 'none'

/** The limits in force, whether the file states them or its format assumes them. */
export function describePolicy(policy: Policy): { label: string; value: string }[] {
  const { budget, envelope, containment } = policy
  const { warn, pause, kill } = envelope.thresholds
  const flows = envelope.forbiddenFlows.flatMap(({ from, to }) => to.map((at) => `${from} → ${at}`))
  const severities = Object.entries(envelope.severity).map((override) => override.join(' '))
  const rows = {
    format: FORMATS[policy.dialect],
    mode: policy.mode,
    rules: `${policy.rules.length}, then ${policy.default}`,
    tools: String(policy.tools.size),
    'tool limits': [...policy.tools].flatMap(describeToolLimits).join('; ') || 'none',
    budget: money(budget.limit),
    'minimum cost': formatMoney(budget.minCost),
    steps: limit(stepLimit(budget)),
    'budget warning': budget.warnAt === undefined ? 'none' : `from ${budget.warnAt} of the limit`,
    'emergency tools': list(budget.emergency),
    invariants: policy.invariants.map(describeInvariant).join('; ') || 'none',
    barriers: list(policy.barriers.map(({ name, alpha }) => `${name} (alpha ${alpha})`)),
    'label levels': list([...policy.levels.labels].map(describeLevel)),
    'state levels': list([...policy.levels.state].map(describeLevel)),
    actions: limit(envelope.maxActions),
    tokens: limit(envelope.maxTokens),
    'session cost': money(envelope.maxCost),
    duration: limit(envelope.maxDurationMs, seconds),
    'chain depth': limit(envelope.maxChainDepth),
    'actions a minute': limit(envelope.maxPerMinute),
    'identical calls': limit(envelope.maxIdentical, (max) => `${max}${describeWindow(envelope)}`),
    'similar calls': limit(envelope.maxSimilar, (max) => `${max}${describeWindow(envelope)}`),
    'forbidden flows': list(flows),
    'needs approval': list(envelope.approvalTools),
    workflows: list(envelope.workflows.map(({ name }) => name)),
    'drift thresholds': `warn ${warn}, pause ${pause}, kill ${kill}`,
    'severity overrides': list(severities),
    'added hosts': list(containment.productionHosts),
    'added phrases': list(containment.antiAnchorPhrases),
    'injection in a result': policy.injection.onResult,
    'injection in arguments': policy.injection.onArguments,
    'tainted call': policy.injection.onTaintedCall,
    'destructive call': policy.destructive,
    'no-go risk': describeNoGo(policy.no_go),
    'approval timeout': `${policy.approvals.timeoutSeconds} s`,
    'traced arguments': policy.audit.args,
  }
  return Object.entries(rows).map(([label, value]) => ({ label, value }))
}

function stepLimit({ limit, minCost, maxSteps }: BudgetPolicy): number | undefined {
  if (limit === undefined || minCost === 0) return maxSteps
  return Math.min(Math.floor(limit / minCost), maxSteps ?? Infinity)
}

function describeNoGo(noGo: Policy['no_go']): string {
  const reviewed = noGo.reviewed_irreversibility_threshold
  const review = reviewed ? ` (reviewed ${reviewed.threshold})` : ''
  const forecast = `forecast from ${noGo.calibrated_threshold}${review}`
  return list([
    String(Math.min(noGo.default_threshold, noGo.no_go_threshold)),
    `${noGo.irreversible_threshold} if irreversible`,
    noGo.enable_irreversibility_forecast ? forecast : 'no forecast',
  ])
}

function describeInvariant({ name, demand, blocking, warnAt }: Invariant): string {
  const warning = warnAt === undefined ? '' : `, and warns from ${warnAt} of that`
  return `${name}${blocking ? '' : ' (monitoring)'} requires ${demand}${warning}`
}

function describeLevel([holder, { name, tags }]: [string, Level]): string {
  return `${holder} ${[name, ...tags].join('+')}`
}

function describeWindow({ repetitionWindow, repetitionWindowMs }: Envelope): string {
  const spans = [
    repetitionWindow && `${repetitionWindow} calls`,
    repetitionWindowMs && seconds(repetitionWindowMs),
  ].filter(Boolean)
  return spans.length > 0 ? ` in the last ${spans.join(' and ')}` : ''
}

function describeToolLimits([name, { once, maxCalls, rate, requires }]: [string, ToolSpec]) {
  const unit = Object.entries(RATE_UNITS).find(([, ms]) => ms === rate?.windowMs)?.[0]
  const limits = [
    once && 'once',
    maxCalls !== undefined && `${maxCalls} calls`,
    rate && `${rate.max}/${unit}`,
    requires.length > 0 && `after ${requires.join(' and ')}`,
  ].filter(Boolean)
  return limits.length > 0 ? [`${name}: ${limits.join(', ')}`] : []
}
