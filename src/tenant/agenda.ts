/** Work that a tenant does by itself. What it has to do is in storage, so that it outlives a crash. */
export interface Chore {
  /** When it should next run, or Infinity if it has nothing to do. It runs once this is not after `now`. */
  dueAt(now: number): number
  /** It may throw. It is then run again after a rest, if it is still due. */
  run(now: number): Promise<void>
}

const REST_AFTER_A_FAILURE_MS = 30_000

/** The object's one alarm, shared by its chores. It is set only while one of them has work. */
export class Agenda {
  readonly #storage: DurableObjectStorage
  readonly #chores: [string, Chore][]
  readonly #report: (chore: string, error: unknown) => void
  readonly #restingUntil = new Map<string, number>()

  constructor(
    storage: DurableObjectStorage,
    chores: Record<string, Chore>,
    report: (chore: string, error: unknown) => void,
  ) {
    this.#storage = storage
    this.#chores = Object.entries(chores)
    this.#report = report
  }

  /** Brings the alarm forward if a chore now needs it sooner. Each setting is a billed row. */
  async arm(now: number): Promise<void> {
    const at = this.#nextAt(now)
    if (at === Infinity) return
    if (at < ((await this.#storage.getAlarm()) ?? Infinity)) await this.#storage.setAlarm(at)
  }

  /** The alarm's work. The platform gives up on an alarm that keeps throwing, so no chore fails it. */
  async run(now: number): Promise<void> {
    const due = this.#chores.filter(([name, chore]) => this.#dueAt(name, chore, now) <= now)
    await Promise.all(
      due.map(async ([name, chore]) => {
        try {
          await chore.run(now)
        } catch (error) {
          this.#rest(name, error, Date.now())
        }
      }),
    )
    await this.reset(Date.now())
  }

  /** Sets the alarm anew, or takes it away. It is for work that has ended outside the alarm. */
  async reset(now: number): Promise<void> {
    const at = this.#nextAt(now)
    await (at === Infinity ? this.#storage.deleteAlarm() : this.#storage.setAlarm(at))
  }

  #nextAt(now: number): number {
    const times = this.#chores.map(([name, chore]) => this.#dueAt(name, chore, now))
    return Math.max(now, Math.min(...times))
  }

  #dueAt(name: string, chore: Chore, now: number): number {
    try {
      return Math.max(chore.dueAt(now), this.#restingUntil.get(name) ?? 0)
    } catch (error) {
      return this.#rest(name, error, now)
    }
  }

  #rest(name: string, error: unknown, now: number): number {
    this.#report(name, error)
    const until = now + REST_AFTER_A_FAILURE_MS
    this.#restingUntil.set(name, until)
    return until
  }
}
