import { UNKNOWN } from '../losses.ts'

/** What a script is known to have set so far. */
export class Scope {
  #values = new Map([
    ['HOME', '~'],
    ['PWD', '.'],
    ['TMPDIR', '/tmp'],
    ['SHELL', 'sh'],
    ['$', '1'],
    ['RANDOM', '1'],
  ])
  #journal: [name: string, before: string][] = []

  get(name: string): string {
    return this.#values.get(name) ?? UNKNOWN
  }

  isAssigned(name: string): boolean {
    return this.#values.has(name)
  }

  set(name: string, value: string): void {
    this.#journal.push([name, this.get(name)])
    this.#values.set(name, value)
  }

  /** Runs a subshell, whose changes end with it. */
  isolated<T>(run: () => T): T {
    const mark = this.#journal.length
    const result = run()
    this.#undo(mark)
    return result
  }

  /** Runs what may not happen, and forgets what it changed. Says whether anything known was lost. */
  perhaps(run: () => void): boolean {
    const mark = this.#journal.length
    run()
    const after = this.#journal.slice(mark).map(([name]) => ({ name, value: this.get(name) }))
    this.#undo(mark)
    const lost = after.filter(({ name, value }) => ![value, UNKNOWN].includes(this.get(name)))
    for (const { name } of lost) this.set(name, UNKNOWN)
    return lost.length > 0
  }

  #undo(mark: number): void {
    for (const [name, before] of this.#journal.splice(mark).reverse())
      this.#values.set(name, before)
  }
}
