import type { Env } from '../env.ts'
import { KedgeError } from '../protocol/errors.ts'

const LEVELS = ['debug', 'info', 'warn', 'error', 'off'] as const
const DEFAULT_LEVEL = 'info'

export type Level = Exclude<(typeof LEVELS)[number], 'off'>

/** Names, codes and numbers. Nothing that a call, a result or a credential holds belongs here. */
export type LogFields = Record<string, string | number | boolean | string[] | undefined>

/** A KEDGE_LOG that names no level counts as the default, so a slip does not silence errors. */
export function isLogged({ KEDGE_LOG: setting }: Env, level: Level): boolean {
  const least = LEVELS.find((name) => name === setting?.toLowerCase()) ?? DEFAULT_LEVEL
  return LEVELS.indexOf(level) >= LEVELS.indexOf(least)
}

/** Writes one line of JSON. */
export function log(env: Env, level: Level, event: string, fields: LogFields = {}): void {
  if (!isLogged(env, level)) return
  console[level](JSON.stringify({ time: new Date().toISOString(), level, event, ...fields }))
}

/** A parser's error quotes its input, and a failed fetch its URL. Both are left out. */
export function describeError(error: unknown): string {
  if (error instanceof KedgeError) return `${error.code}: ${error.message}`
  if (!(error instanceof Error)) return 'Something other than an error was thrown.'
  const [unquoted] = error.message.split(/["'`]|https?:/, 1)
  return `${error.name}: ${unquoted?.slice(0, 300).trim()}`
}
