import type { Env } from '../env.ts'
import type { SessionState } from '../kernel/state.ts'
import type { SessionSummary } from '../tenant/session-index.ts'
import { tenantOf } from '../tenant/tenant.ts'
import type { Journal } from '../trace/journal.ts'
import type { SessionStore } from './store.ts'

/** Keeps the session's line in its tenant's index up to date. */
export class Listing {
  readonly #store: SessionStore
  readonly #env: Env
  #published: string | undefined

  constructor(store: SessionStore, env: Env) {
    this.#store = store
    this.#env = env
  }

  isStale({ state }: Journal): boolean {
    this.#published ??= this.#store.get('published') ?? ''
    return this.#published !== fingerprintOf(state)
  }

  async publish({ state, head }: Journal): Promise<void> {
    const fingerprint = fingerprintOf(state)
    const summary = { id: state.id, seq: head.seq, ...summaryOf(state) }
    // Unknown unless it is acknowledged: a call that fails may still have reached the tenant.
    let published = ''
    try {
      await tenantOf(this.#env, state.tenant)('indexSession', summary)
      // If the session has moved on meanwhile, that news may reach the tenant before or after ours.
      if (fingerprint === fingerprintOf(state)) published = fingerprint
    } finally {
      this.#store.set('published', published)
      this.#published = published
    }
  }
}

export function fingerprintOf(state: SessionState): string {
  const { status, pendingUntil } = summaryOf(state)
  return `${status} ${pendingUntil}`
}

function summaryOf({ status, approvals }: SessionState): SessionSummary {
  const expiries = approvals.map(({ granted, expiresAt }) => (granted ? 0 : expiresAt))
  return { status, pendingUntil: Math.max(0, ...expiries) }
}
