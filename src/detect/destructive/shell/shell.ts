import type { Report } from '../losses.ts'
import type { Scope } from './scope.ts'

/** The model of a shell that programs are judged in. Nothing in it runs anything. */
export interface Shell {
  scope: Scope
  report: Report
  /** What the script has written to files, so that a script written and then run is read too. */
  files: Map<string, string>
  /** Judges shell text, and returns what it is known to print. */
  script(text: string, input?: string): string
  /** Judges a program and its arguments, and returns what it is known to print. */
  run(argv: readonly string[], input?: string): string
  /** Judges what may not be a command at all, so that being unreadable is no finding. */
  guess(judge: () => void): void
  /** Counts work against the bound that keeps the whole linear. */
  spend(amount: number): void
}

export interface Command {
  /** In lower case, without its folder, version or `.exe`. */
  program: string
  args: readonly string[]
  /** What a pipe or a redirection feeds it. */
  input?: string
}

/** Judges one program, and returns what it prints if that is known. */
export type Judge = (command: Command, shell: Shell) => string | undefined

/** Builds a table by program from keys that list several. */
export function byProgram<T>(rows: Record<string, T>): ReadonlyMap<string, T> {
  return new Map(
    Object.entries(rows).flatMap(([names, row]) => names.split(/\s+/).map((name) => [name, row])),
  )
}
