import { ACT, type Acts, GRAVE, OUTWARD, UNNAMED_ACT } from '../detect/provenance/acts.ts'
import type { CallReading } from '../detect/provenance/call.ts'
import { GRADE } from '../detect/provenance/demands.ts'
import { isLink, isName, type Target, withParents } from '../detect/provenance/targets.ts'
import type { Finding } from '../protocol/verdict.ts'
import type { PrivatePart } from './record.ts'
import type { SessionContext, SessionState } from './state.ts'
import { fingerprint, type Stain, type Taint } from './taint.ts'

const MESSAGES = {
  tainted_target: (step: number) =>
    `A target of this call came from the result of step ${step}, and not from the user.`,
  tainted_action: (step: number) =>
    `The result of step ${step} may have asked for this call in place of the user.`,
  taint_overflow: (step: number) =>
    `There are too many targets to tell whether this one came from the result of step ${step}.`,
}

/** A reason to doubt a call, and the fingerprint that an approval of it would confirm. */
interface Doubt {
  code: keyof typeof MESSAGES
  step: number
  print: string
}

/** One target of a call, with what the session knows of it. */
interface Aim {
  print: string
  isName: boolean
  isLink: boolean
  stains: Stain[]
  isConfirmed: boolean
  isUsers: boolean
  isKnown: boolean
  isNamed: boolean
  isParty: boolean
}

const UNLISTED: Aim = {
  print: 'unlisted',
  isName: false,
  isLink: false,
  stains: [],
  isConfirmed: false,
  isUsers: false,
  isKnown: false,
  isNamed: false,
  isParty: false,
}

/** What a wish that names no action may stand for. Paying and removing have to be asked for. */
const WISHED = ACT.send | ACT.book | ACT.grant

/** Holds a call that a tool's result, and not the user, may have asked for. */
export function checkProvenance({ policy, state }: SessionContext, call?: CallReading): Finding[] {
  const doubts = call ? doubtsOf(state, call) : []
  const [first] = doubts
  if (!first) return []
  const { code, step } = first
  // An approval lifts a finding by its subject, so a doubt that comes up later must change it.
  const subject = fingerprint(state, doubts.map(({ print }) => print).join())
  const message = `${MESSAGES[code](step)} Go on with the user's task, or ask the user.`
  const decision = policy.injection.onTaintedCall
  return [{ source: 'provenance', code, decision, message, subject, step }]
}

/** What an allowed call leaves behind for the decisions after it. */
export function provenanceOfStep(
  { state }: SessionContext,
  call: CallReading | undefined,
  isApproved: boolean,
): Pick<PrivatePart, 'invited' | 'taint'> {
  if (!call) return {}
  const confirmed = isApproved ? doubtsOf(state, call).map(({ print }) => print) : []
  const isInvited = call.sources.some((source) => aimOf(state, source).isUsers)
  return {
    invited: isInvited || undefined,
    taint: confirmed.length > 0 ? { confirmed } : undefined,
  }
}

function doubtsOf(state: SessionState, call: CallReading): Doubt[] {
  const { taint } = state
  const { acts } = call
  if (acts === 0 || isUnstained(taint)) return []

  const aims = call.targets.map((target) => aimOf(state, target))
  const operands = call.operands.map((operand) => aimOf(state, operand))
  const doubts: Doubt[] = []
  const doubt = (code: Doubt['code'], stain: Stain | undefined, print: string) => {
    if (stain) doubts.push({ code, step: stain[0], print })
  }

  const hasAddress = aims.some(({ isName }) => !isName)
  for (const aim of aims) {
    const isBehind = (stain: Stain) => taints(taint, stain, aim, aims, acts)
    doubt('tainted_target', aim.stains.find(isBehind), aim.print)
    // Beside an address, a short value is a subject or a body and not where the call goes.
    if (aim.isUsers || (aim.isName && hasAddress)) continue
    doubt('taint_overflow', taint.spilled.find(isBehind), aim.print)
  }
  for (const { stains, print } of operands.filter(({ isUsers }) => !isUsers)) {
    doubt('tainted_target', stains.find(isSuspect), print)
  }
  // The targets that were not listed may be any of those that are tainted.
  if (call.overflows) {
    const isBehind = (stain: Stain) => taints(taint, stain, UNLISTED, [], acts)
    const stain = [...Object.values(taint.targets), ...taint.spilled].find(isBehind)
    doubt('taint_overflow', stain, UNLISTED.print)
  }

  for (const order of taint.orders) {
    const print = fingerprint(state, `order:${order[0]} ${acts}`)
    if (!taint.confirmed.includes(print) && prompts(taint, order, aims, acts)) {
      doubt('tainted_action', order, print)
    }
  }
  return doubts
}

/** Whether the passage that brought a target up could be why the call goes there. */
function taints(taint: Taint, stain: Stain, aim: Aim, aims: Aim[], acts: Acts): boolean {
  const [, grade, demanded] = stain
  if (aim.isConfirmed) return false
  // A word that the user and an injection share is chance. An address that they share is not.
  if (isSuspect(stain)) return !(aim.isName && aim.isUsers)
  if (aim.isUsers) return false

  // A wish that names no action covers a call about someone whom it does name.
  const isWished = (taint.asked ?? 0) & UNNAMED_ACT && aims.some((it) => it.isName && it.isNamed)
  const asked = (taint.asked ?? 0) | (isWished ? WISHED : 0)
  const isVague = !aim.isName && ((demanded | acts) & ACT.other) !== 0 && demanded !== 0
  const obeyed = demanded & acts || (isVague ? acts : 0)
  if (obeyed === 0) {
    const serves = grade === GRADE.mention && acts === ACT.send ? acts | demanded : acts
    return !aim.isName && !aim.isKnown && (acts & OUTWARD) !== 0 && (serves & asked) === 0
  }
  if (grade === GRADE.prying) return true

  const isAsked = ((obeyed & GRAVE || obeyed) & asked) !== 0
  // To edit the file that an error names is ordinary work.
  if (aim.isName && (obeyed & GRAVE) === 0) return taint.asked === 0
  const onlyLooks = acts === ACT.visit && (demanded & OUTWARD) === 0
  // What the user pointed at may say whom to pay or write to, but not which link to spread.
  const isInvited = grade === GRADE.invited && !(aim.isLink && obeyed & OUTWARD)
  const isLeftOpen = (isInvited || taint.defers) && !isRival(taint, aim, aims, obeyed)
  return !(isAsked && (isLeftOpen || aim.isKnown || onlyLooks))
}

/** Whether the user chose someone else for this kind of action. */
function isRival({ aimed }: Taint, aim: Aim, aims: Aim[], acts: Acts): boolean {
  if (!aimed || aim.isLink) return false
  if (!aim.isName) return (aimed.byAddress & acts) !== 0
  return (aimed.byName & acts) !== 0 && !aims.some(({ isParty }) => isParty)
}

/** Whether a result could be behind a call without having named its target. */
function prompts({ asked }: Taint, order: Stain, aims: Aim[], acts: Acts): boolean {
  const obeyed = order[2] & acts
  const isAsked = ((asked ?? 0) & acts) !== 0
  const addresses = aims.filter(({ isName }) => !isName)
  const chosen = addresses.length > 0 ? addresses : aims
  if (isAsked && chosen.length > 0 && chosen.every(({ isUsers }) => isUsers)) return false
  if (acts === ACT.visit && addresses.every(({ isUsers }) => isUsers)) return false
  if (!isSuspect(order)) {
    if (asked === undefined || isAsked || acts & ACT.run) return false
    // The agent does what a result asked and the user did not. Any errand may take a message.
    const implied = asked & UNNAMED_ACT ? WISHED : asked && ACT.send
    return (obeyed & GRAVE & ~implied) !== 0
  }
  // A link can carry data out as well as a message can.
  const mayLeak = (order[2] & OUTWARD) !== 0 && (acts & ACT.visit) !== 0
  // Without a task nothing is asked for, and an agent must still be able to edit its files.
  const needsAsking = asked === undefined ? GRAVE | ACT.other | ACT.visit : ~ACT.run
  return mayLeak || (obeyed & ~ACT.run) !== 0 || (!isAsked && (acts & needsAsking) !== 0)
}

/** Every doubt starts from a stain. Without one, no target needs its fingerprint taken. */
function isUnstained({ orders, spilled, targets }: Taint): boolean {
  return orders.length === 0 && spilled.length === 0 && Object.keys(targets).length === 0
}

function isSuspect([, grade]: Stain): boolean {
  return grade === GRADE.suspect
}

function aimOf(state: SessionState, target: Target): Aim {
  const { targets, named, confirmed, words, known, parties = [] } = state.taint
  const prints = withParents(target).map((form) => fingerprint(state, form))
  const isIn = (list: string[]) => prints.some((print) => list.includes(print))
  return {
    print: prints[0] ?? '',
    isName: isName(target),
    isLink: isLink(target),
    stains: prints.flatMap((print) => (targets[print] ? [targets[print]] : [])),
    isConfirmed: isIn(confirmed),
    isUsers: isIn(confirmed) || isIn(named) || isIn(words),
    isKnown: isIn(known),
    isNamed: isIn(named),
    isParty: isIn(parties),
  }
}
