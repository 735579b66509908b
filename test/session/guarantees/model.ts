import { PARENTS, PRICES, START } from './scenario.ts'

// A session as the manual describes it, for the one policy of the scenarios. It shares no code with
// the kernel and is as naive as can be: it keeps everything, and undoes a step from a whole copy.

const sameJson = (a, b) => JSON.stringify(a) === JSON.stringify(b)

/** The values after the effects, or undefined if one of them cannot be applied. */
function applied(values, effects) {
  const next = structuredClone(values)
  for (const { key, op, value } of effects) {
    const old = next[key] ?? 0
    if (op === 'set') next[key] = structuredClone(value)
    else if (op === 'delete') delete next[key]
    else if (op === 'append') old.push(value)
    else if (op === 'remove') {
      const index = old.findIndex((item) => sameJson(item, value))
      if (index >= 0) old.splice(index, 1)
    } else if (typeof old !== 'number') return undefined
    else next[key] = { increment: old + value, decrement: old - value, multiply: old * value }[op]
    if (next[key] === 0) next[key] = 0 // JSON has no -0.
  }
  return next
}

function lineage(agent) {
  return agent === undefined ? [] : [agent, ...lineage(PARENTS[agent])]
}

/**
 * Each request has a method, which changes nothing and gives the `reply` that is due. If the request
 * is to be traced there is also a `commit`, which takes its seq. `situations` name what it shows.
 */
export class Model {
  values = structuredClone(START)
  gross = 0
  tokens = 0
  /** Net spend of each agent with those below it, so `root` has the session's. */
  spent = { root: 0, child: 0, grandchild: 0, sibling: 0 }
  /** Every call that was allowed, and those of them that stand. */
  allowed = []
  standing = []
  approvals = []
  keys = new Map()

  constructor(setup) {
    this.setup = setup
    this.limits = { root: setup.limit, ...setup.shares }
    this.stepLimit = Math.min(setup.maxSteps, Math.floor(setup.limit / setup.minCost))
  }

  available(agent) {
    return Math.max(0, Math.min(...lineage(agent).map((payer) => this.#left(payer))))
  }

  holdsInvariants(prev, next) {
    const { level, log, sent, total } = next
    return (
      level >= 0 &&
      level <= 6 &&
      log.length <= 3 &&
      sent <= this.setup.maxSent &&
      total >= prev.total
    )
  }

  check({ agent, call, key, dry }) {
    const stored = dry ? undefined : this.keys.get(key)
    if (stored && !sameJson(stored.call, call)) return refused('idempotency_key_reused')
    const { decision, seq, step, approval } = stored ?? {}
    if (step?.report || step?.undone) {
      const reply = { decision: 'block', replayed: true }
      return { reply, reasons: ['over'], situations: ['retry of a step that is over'], commit() {} }
    }
    if (stored && (decision !== 'pause' || approval.status === 'pending')) {
      return { reply: { decision, replayed: true, seq }, situations: [`replayed ${decision}`] }
    }
    const decided = this.#decide(agent, call, key)
    if (!dry) return decided
    const reply = { decision: decided.reply.decision, seq: null }
    return { reply, reasons: decided.reasons, situations: [`dry ${reply.decision}`] }
  }

  #decide(agent, call, key) {
    const price = PRICES[call.tool]
    const unpriced = call.cost === undefined && price === undefined
    const cost = unpriced ? this.setup.minCost : Math.max(call.cost ?? 0, price ?? 0)
    const counted = call.tool === 'send' ? [{ key: 'sent', op: 'increment', value: 1 }] : []
    const next = applied(this.values, [...counted, ...call.effects])
    const mine = this.approvals.filter((old) => old.agent === agent && sameJson(old.call, call))
    const open = mine.find(({ status }) => status === 'pending' || status === 'approved')

    const limits = named({
      minimum: cost < this.setup.minCost,
      budget: cost > this.#left('root'),
      share: lineage(agent).some((payer) => payer !== 'root' && cost > this.#left(payer)),
      steps: this.standing.length >= this.stepLimit,
    })
    const emergency = call.tool === 'shutdown'
    const blocks = [
      ...(emergency ? [] : limits),
      ...named({ effect: !next, invariant: next && !this.holdsInvariants(this.values, next) }),
    ]
    const held = call.tool === 'transfer' && open?.status !== 'approved'
    const reasons = [...blocks, ...named({ approval: held })]
    const decision = blocks.length > 0 ? 'block' : held ? 'pause' : 'allow'
    const charge = emergency ? Math.min(cost, this.available(agent)) : cost

    const situations = named({
      [`refused only for ${reasons[0]}`]: reasons.length === 1,
      'a millionth too dear': reasons.length === 1 && cost === this.available(agent) + 1,
      'approved call that no longer fits': decision === 'block' && open?.status === 'approved',
      'call again after its approval was spent': decision === 'pause' && mine.some(isUsed),
      'emergency refused for its effects': emergency && decision === 'block',
    })
    if (decision === 'allow') {
      situations.push(
        ...(emergency ? limits.map((limit) => `emergency past ${limit}`) : []),
        ...named({
          'exact fit': !emergency && cost > 0 && cost === this.available(agent),
          'last step': !emergency && this.standing.length === this.stepLimit - 1,
          'allowed past a monitored invariant': next.level > 3,
          'approval spent': open,
        }),
      )
    }

    const commit = (seq) => {
      const stored = { call, decision, seq, approval: open }
      if (decision === 'pause' && !open) {
        stored.approval = { seq, agent, call, key, status: 'pending' }
        this.approvals.push(stored.approval)
      }
      if (decision === 'allow') {
        stored.step = { seq, agent, call, paid: charge, tokens: call.tokens, before: this.values }
        this.allowed.push(stored.step)
        this.standing.push(stored.step)
        this.values = next
        this.tokens += call.tokens
        this.#pay(agent, charge)
        if (open) open.status = 'used'
      }
      if (key) this.keys.set(key, stored)
    }
    const approval = decision === 'pause' ? (open?.seq ?? 'new') : undefined
    return { reply: { decision, approval }, reasons, situations, commit }
  }

  report({ agent, seq, cost, tokens }) {
    const step = this.allowed.find((step) => step.seq === seq && step.agent === agent)
    if (step?.report) {
      return { reply: { decision: 'allow', seq: step.report }, situations: ['repeated report'] }
    }
    if (!step || step.undone) return refused('step_not_standing')

    const floor = Math.max(PRICES[step.call.tool] ?? 0, this.setup.minCost)
    const asked = cost === undefined ? 0 : Math.max(cost, floor) - step.paid
    const further = step.call.tool === 'shutdown' ? Math.min(asked, this.available(agent)) : asked
    const situations = named({
      'report below the estimate': further < 0,
      'report that overruns': further > this.available(agent),
    })
    const commit = (seq) => {
      this.#pay(agent, further)
      this.tokens += tokens - step.tokens
      Object.assign(step, { report: seq, paid: step.paid + further })
    }
    return { reply: { decision: 'allow' }, situations, commit }
  }

  resolve({ seq, approve }) {
    const approval = this.approvals.find((approval) => approval.seq === seq)
    if (approval.status !== 'pending') return refused('approval_not_pending')
    const status = approve ? 'approved' : 'denied'
    const commit = () => Object.assign(approval, { status })
    return { reply: { status }, situations: [`approval ${status}`], commit }
  }

  rollback({ seq }) {
    const step = this.standing.at(-1)
    if (!step || (seq ?? step.seq) !== step.seq) return refused('step_not_standing')
    if (!step.call.reversible || step.call.tool === 'send') return refused('step_not_reversible')
    const situations = named({
      'rollback that restores values': !sameJson(step.before, this.values),
      'rollback of a reported step': step.report,
      'rollback under a later rollback': this.allowed.at(-1) !== step,
      "rollback that keeps a host's value": step.overwritten,
    })
    const commit = () => {
      this.values = this.standing.pop().before
      this.#pay(step.agent, -step.paid)
      step.undone = true
    }
    return { reply: {}, situations, commit }
  }

  /** What a host sets is how the world is, so it is also what every step would be undone to. */
  set({ set }) {
    const commit = () => {
      this.values = { ...this.values, ...set }
      for (const step of this.standing) {
        step.before = { ...step.before, ...set }
        step.overwritten ||= step.call.effects.some(({ key }) => key in set)
      }
    }
    return { reply: {}, situations: [], commit }
  }

  #left(agent) {
    return this.limits[agent] - this.spent[agent]
  }

  #pay(agent, amount) {
    for (const payer of lineage(agent)) this.spent[payer] += amount
    this.gross += Math.max(0, amount)
  }
}

const isUsed = ({ status }) => status === 'used'

function refused(error) {
  return { reply: { error }, situations: [error] }
}

/** The names whose conditions hold. */
function named(conditions) {
  return Object.keys(conditions).filter((name) => conditions[name])
}
