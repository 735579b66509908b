import type { Env } from '../env.ts'
import type { Journal } from '../trace/journal.ts'
import { Archive } from './archive.ts'
import { Listing } from './listing.ts'
import type { SessionStore } from './store.ts'

const FIRST_RETRY_MS = 2000
const LAST_RETRY_MS = 15 * 60_000

/**
 * The work that a session does apart from answering: archiving, and telling its tenant. One alarm
 * stays set until all of it is done and the session is sealed, so none of it is lost in a crash.
 */
export class Upkeep {
  readonly archive: Archive
  readonly listing: Listing
  readonly #storage: DurableObjectStorage
  readonly #store: SessionStore
  #alarmAt = Infinity
  #failures: number | undefined

  constructor(storage: DurableObjectStorage, store: SessionStore, env: Env) {
    this.#storage = storage
    this.#store = store
    this.archive = new Archive(store, env)
    this.listing = new Listing(store, env)
  }

  async restore(): Promise<void> {
    this.#alarmAt = (await this.#storage.getAlarm()) ?? Infinity
  }

  /** Reads all that `schedule` needs, which then cannot fail after a commit. It also mends a lost alarm. */
  resume(journal: Journal, now: number): void {
    this.archive.requireCovered(journal)
    this.schedule(journal, now)
  }

  /** Brings the alarm forward if the session now needs it sooner. Each setting is a billed row. */
  schedule(journal: Journal, now: number): void {
    const { status, expiresAt } = journal.state
    const due = Math.min(
      this.archive.dueAt(journal, now),
      this.listing.isStale(journal) ? now + FIRST_RETRY_MS : Infinity,
      status === 'closed' ? Infinity : expiresAt,
    )
    const backOff =
      this.#failureCount() === 0 ? 0 : FIRST_RETRY_MS * 2 ** (this.#failureCount() - 1)
    const at = Math.max(due, now + Math.min(backOff, LAST_RETRY_MS))
    if (at >= this.#alarmAt) return
    this.#alarmAt = at
    void this.#storage.setAlarm(at)
  }

  /** The alarm's work. The platform gives up on an alarm that keeps throwing, so we set our own. */
  async run(journal: Journal): Promise<void> {
    const results = await Promise.allSettled([
      this.archive.flush(journal),
      this.listing.isStale(journal) ? this.listing.publish(journal) : undefined,
    ])
    const errors = results.flatMap((result) =>
      result.status === 'rejected' ? [result.reason] : [],
    )
    for (const error of errors) {
      const { tenant, id: session } = journal.state
      console.error({ event: 'upkeep_failed', tenant, session, error: String(error) })
    }
    this.#setFailureCount(errors.length === 0 ? 0 : this.#failureCount() + 1)
    this.#alarmAt = Infinity
    this.schedule(journal, Date.now())
  }

  /** For an alarm that could not use the session's storage, not even to count the failure. */
  postpone(now: number): Promise<void> {
    this.#alarmAt = now + LAST_RETRY_MS
    return this.#storage.setAlarm(this.#alarmAt)
  }

  #failureCount(): number {
    this.#failures ??= Number(this.#store.get('failures') ?? 0)
    return this.#failures
  }

  #setFailureCount(failures: number): void {
    if (failures !== this.#failureCount()) this.#store.set('failures', String(failures))
    this.#failures = failures
  }
}
