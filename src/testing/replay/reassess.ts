import { type Assessment, assess } from '../../detect/assess.ts'
import { footprintOf } from '../../detect/footprint.ts'
import type { CallContext, Footprint, Policy } from '../../policy/policy.ts'
import { sortedSet } from '../../protocol/call.ts'
import type { CheckEntry } from '../../protocol/entry.ts'
import { type Micros, toMicros } from '../../protocol/money.ts'
import type { Finding, Source } from '../../protocol/verdict.ts'
import { Hindsight, type Setting } from './hindsight.ts'
import type { LoggedCall } from './logged.ts'

export interface Reassessed {
  assessment: Assessment
  /** For the conditions that the session judges. */
  hindsight: Hindsight
  /** The keys of the state that the call writes with values that the log lacks. */
  lostKeys: string[]
  /** Whether a recorded cost or label was kept that may be the old catalogue's. */
  kept: { cost: boolean; labels: boolean }
}

/** The policy to score under, and the one that the trace was made under if that is at hand. */
export interface Policies {
  policy: Policy
  was?: Policy
}

/** Those that read all of a call's text. */
const DETECTORS = new Set<Source>(['containment', 'injection', 'destructive'])

/** The findings that rest on the value of a price or an effect. */
const ABOUT_VALUES = new Set([
  'cost_not_evaluable',
  'effect_not_evaluable',
  'effect_not_applicable',
  'state_too_large',
  'store_down',
])

/** What the Worker would have made of a logged call, as far as the log can tell. */
export function reassess(
  logged: LoggedCall,
  { policy, was }: Policies,
  context: CallContext,
  setting: Setting,
): Reassessed {
  const { entry, unknown, line } = logged
  const hindsight = new Hindsight(logged, setting)
  // The replay's own trace is never read, so it is spared the arguments and their redaction.
  const settled: Policy = { ...hindsight.stateless(policy, context), audit: { args: 'digest' } }
  const assessment = assess(settled, context)
  const isBlind = unknown.includes('args')
  if (isBlind && !setting.isOwn) setting.note('arguments', 'containment')

  if (!entry) {
    // Calls that are known by name alone are never the same call.
    const digests = isBlind && { actionDigest: `${line}`, callDigest: `${line}` }
    const kept = { cost: false, labels: false }
    return {
      assessment: { ...assessment, ...digests },
      hindsight,
      lostKeys: hindsight.lostKeys,
      kept,
    }
  }

  const old = was && oldShare(logged, was, context)
  const written = new Set([
    ...assessment.footprint.effects.map(({ key }) => key),
    ...(old?.keys ?? []),
  ])
  const statedKeys = entry.keys.filter(
    (key) => !written.has(key) && !hindsight.lostKeys.includes(key),
  )
  const lostKeys = [...hindsight.lostKeys, ...statedKeys]
  const note: Setting['note'] = setting.isOwn ? () => {} : setting.note
  if (statedKeys.some((key) => policy.reservedKeys.has(key))) note('effects', 'the catalogue')
  if (lostKeys.length > 0 && policy.levels.labels.size > 0) note('effects', 'levels')

  const { footprint, kept } = join(assessment.footprint, entry, policy, old)
  if (
    !old &&
    entry.cost > 0 &&
    footprint.cost === undefined &&
    toMicros(entry.cost) < policy.budget.minCost
  ) {
    note('costs', 'budget.min_action_cost')
  }

  const lostValues =
    hindsight.lostPrice || lostKeys.length > 0 || entry.keys.some(setting.isUnknown)
  const carried = entry.findings.filter((finding) => {
    const { source, code, subject = '' } = finding
    if (assessment.findings.some((found) => isSame(found, finding))) return false
    if (code === 'effect_reserved') return policy.reservedKeys.has(subject)
    const ofText = DETECTORS.has(source) && (entry.redacted || statedKeys.length > 0)
    const isLost = ofText || (lostValues && ABOUT_VALUES.has(code))
    if (isLost) note(ofText && entry.redacted ? 'arguments' : 'effects', ofText ? source : code)
    return isLost
  })
  const findings = [...assessment.findings, ...carried]
  // The recorded digest is of the call as it was sent, so it parts calls that masking made alike.
  return {
    assessment: { ...assessment, footprint, findings, actionDigest: entry.digest },
    hindsight,
    lostKeys,
    kept,
  }
}

function isSame(a: Finding, b: Finding): boolean {
  return a.code === b.code && a.subject === b.subject
}

/** What the old catalogue put into an entry. The rest is the caller's. */
interface OldShare extends Pick<Footprint, 'reads' | 'writes' | 'reversible' | 'cost'> {
  keys: string[]
}

function oldShare(logged: LoggedCall, was: Policy, context: CallContext): OldShare {
  const hindsight = new Hindsight(logged, { isOwn: true, note() {}, isUnknown: () => false })
  const { footprint } = footprintOf(hindsight.stateless(was, context), context)
  return {
    ...footprint,
    cost: hindsight.lostPrice ? undefined : (footprint.cost ?? was.budget.minCost),
    keys: was.tool(context.call.tool).effects.map(({ key }) => key),
  }
}

/** Adds what the caller stated. Without the old policy that is all that was recorded, which is graver. */
function join(fresh: Footprint, entry: CheckEntry, policy: Policy, old?: OldShare) {
  const stated = (side: 'reads' | 'writes') =>
    entry[side].filter((label) => !old?.[side].includes(label) && !fresh[side].includes(label))
  const [reads, writes] = [stated('reads'), stated('writes')]
  const cost = statedCost(fresh, entry, policy, old)
  const footprint: Footprint = {
    ...fresh,
    cost: cost === undefined ? fresh.cost : Math.max(cost, fresh.price ?? 0),
    reads: sortedSet([...fresh.reads, ...reads]),
    writes: sortedSet([...fresh.writes, ...writes]),
    reversible: fresh.reversible && (entry.reversible || old?.reversible === false),
  }
  const kept = {
    cost: cost !== undefined && old?.cost === undefined,
    labels: !old && reads.length + writes.length > 0,
  }
  return { footprint, kept }
}

/** A call with no cost was recorded at the old minimum, which must not pass for one that it stated. */
function statedCost(
  fresh: Footprint,
  entry: CheckEntry,
  policy: Policy,
  old?: OldShare,
): Micros | undefined {
  const recorded = toMicros(entry.cost)
  const isStated =
    old?.cost === undefined
      ? recorded > (fresh.cost ?? policy.budget.minCost) ||
        entry.findings.some(({ code }) => code === 'below_min_cost')
      : recorded !== old.cost
  return isStated ? recorded : undefined
}
