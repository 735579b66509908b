import { DurableObject } from 'cloudflare:workers'
import { randomBytes } from 'node:crypto'
import type { Env } from '../env.ts'
import { type OpenRequest, open } from '../kernel/lifecycle.ts'
import type { Approval } from '../protocol/approval.ts'
import { KedgeError } from '../protocol/errors.ts'
import { answer, type Caller, connect, type Endpoint } from '../protocol/rpc.ts'
import { Journal } from '../trace/journal.ts'
import { briefly, Changes } from './changes.ts'
import { commandsOn, type Holder } from './commands.ts'
import { fingerprintOf } from './listing.ts'
import { readPage } from './pages.ts'
import { cachedPolicy, compiledPolicy } from './policy-cache.ts'
import { SessionStore } from './store.ts'
import { Upkeep } from './upkeep.ts'

/** How long an answer waits for the tenant's index. After that the alarm sees to it. */
const INDEX_PATIENCE_MS = 1000

/** One session. Its calls are decided here one at a time, wherever in the world they come from. */
export class Session extends DurableObject<Env> implements Endpoint {
  readonly #store = new SessionStore(this.ctx.storage)
  readonly #upkeep = new Upkeep(this.ctx.storage, this.#store, this.env)
  readonly #changes = new Changes()
  readonly #commands = commandsOn(
    () => this.#awake(),
    () => Date.now(),
  )
  #journal: Journal | undefined
  /** The head and the summary as of the last call, to tell what the next one changes. */
  #seen = { seq: 0, summary: '' }

  /** What `invoke` can run. */
  readonly methods = {
    ...this.#commands,
    open: (request: OpenRequest & { policyText: string }) => this.#open(request),
    policyText: () => this.#stored('policyText'),
    flush: () => this.#flush(),
    awaitApproval: (request: { seq: number; waitMs: number; holder?: Holder }) =>
      this.#awaitApproval(request),
    page: (from: Parameters<typeof readPage>[1]) => {
      this.#stored('policyHash')
      return readPage(this.#store, from)
    },
  }

  constructor(ctx: DurableObjectState, env: Env) {
    super(ctx, env)
    void ctx.blockConcurrencyWhile(() => this.#upkeep.restore())
  }

  async invoke(method: string, input: string): Promise<string> {
    const reply = await answer(this.methods, method, input)
    await this.#followUp()
    return reply
  }

  override async alarm(): Promise<void> {
    try {
      // Looking at a session closes it if its time is up.
      this.#commands.view()
      this.#changes.announce()
      await this.#upkeep.run(this.#awake())
    } catch (error) {
      console.error({ event: 'alarm_failed', object: this.ctx.id.name, error: String(error) })
      await this.#upkeep.postpone(Date.now())
    }
  }

  #awake(): Journal {
    if (this.#journal) return this.#journal
    const policy =
      cachedPolicy(this.#stored('policyHash')) ?? compiledPolicy(this.#stored('policyText'))
    const journal = Journal.wake(this.#store, policy)
    this.#upkeep.resume(journal, Date.now())
    this.#seen = { seq: journal.head.seq, summary: fingerprintOf(journal.state) }
    this.#journal = journal
    return journal
  }

  #stored(slot: 'policyHash' | 'policyText'): string {
    const value = this.#store.get(slot)
    if (value !== undefined) return value
    throw new KedgeError('session_not_found', 'There is no such session. Open it first.')
  }

  /** Opening again resets nothing. The session keeps its own copy of the policy that it got. */
  #open({ policyText, ...request }: OpenRequest & { policyText: string }) {
    const created = this.#store.get('policyHash') === undefined
    if (created) {
      const now = Date.now()
      const policy = compiledPolicy(policyText)
      const ruling = open(policy, request, { now, salt: randomBytes(32).toString('hex') })
      this.#store.transaction(() => {
        this.#store.set('policyHash', policy.hash)
        this.#store.set('policyText', policyText)
        Journal.begin(this.#store, ruling, now)
      })
    }
    const { state, policy } = this.#awake()
    if (state.policyName !== request.policy || state.scope !== request.scope) {
      throw new KedgeError(
        'session_conflict',
        `session_id is in use under the policy ${state.policyName} and the scope ${state.scope}. Choose another id.`,
      )
    }
    if (created) this.#seen = { seq: 0, summary: '' }
    return { created, policyHash: policy.hash }
  }

  async #flush() {
    const view = this.#commands.view()
    await this.#upkeep.archive.flush(this.#awake())
    return view
  }

  async #awaitApproval(request: {
    seq: number
    waitMs: number
    holder?: Holder
  }): Promise<Approval> {
    const deadline = Date.now() + request.waitMs
    for (;;) {
      const approval = this.#commands.approval(request)
      const left = Math.min(deadline, Date.parse(approval.expires_at)) - Date.now()
      if (approval.status !== 'pending' || Date.now() >= deadline) return approval
      await this.#changes.next(Math.max(1, left))
    }
  }

  /** After a call that wrote an entry. It never fails that call, whose entry has committed. */
  async #followUp(): Promise<void> {
    const journal = this.#journal
    if (!journal || journal.head.seq === this.#seen.seq) return
    const summary = fingerprintOf(journal.state)
    const isNews = summary !== this.#seen.summary
    this.#seen = { seq: journal.head.seq, summary }
    this.#changes.announce()
    this.#upkeep.schedule(journal, Date.now())
    // Whoever hears of a pause may list the approvals at once, and should find it there.
    if (isNews) await briefly(this.#upkeep.listing.publish(journal), INDEX_PATIENCE_MS)
  }
}

/** A tenant's name has no slash, so no session id can reach into another tenant. */
export function sessionOf(env: Env, tenant: string, session: string): Caller<Session['methods']> {
  return connect(() => env.SESSION.getByName(`${tenant}/${session}`))
}
