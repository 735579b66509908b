import { GuardError } from '../errors.ts'
import type { GuardOptions } from '../run.ts'

// What the adapters of agent loops share: how a step is named, and what the model is told.

export interface LoopOptions extends Omit<GuardOptions, 'signal'> {
  /** Names the conversation, so that a step with a short call id is known again when it resumes. */
  conversation?: string
  /** Tools that cannot be guarded and may stay all the same. Any other such tool is an error. */
  unguarded?: readonly string[]
}

/** A provider's random id, as opposed to a counter such as `call_1` or `functions.search:0`. */
const RANDOM_ID = /(?:^|[_-])[a-z\d]{20,64}$|[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i

/**
 * A counter names a step only within one turn of one conversation. With no name for that, the step
 * counts as new: a second charge is a smaller harm than two calls on one.
 */
export function identityOf(
  id?: string,
  conversation?: string,
  turn: number | string = 0,
): string | undefined {
  if (!id) return undefined
  if (RANDOM_ID.test(id)) return JSON.stringify([id])
  return conversation === undefined ? undefined : JSON.stringify([id, conversation, turn])
}

export function requireNamed(tools: string[], { unguarded = [] }: LoopOptions): void {
  const unnamed = tools.filter((tool) => !unguarded.includes(tool))
  if (unnamed.length === 0) return
  throw new TypeError(
    `Kedge cannot guard ${unnamed.join(', ')}: only a function that runs here can be checked. ` +
      'Remove such tools, or list them under `unguarded`.',
  )
}

export function isKill(error: unknown): boolean {
  return error instanceof GuardError && error.verdict?.decision === 'kill'
}

/** What the model is told in place of a result. Throws what must end the loop, or is not ours. */
export function refusalText(error: unknown): string {
  if (!(error instanceof GuardError) || error.code === 'aborted' || isKill(error)) throw error
  if (error.ran || error.code === 'refused') return error.message
  return `Blocked: the call could not be checked, so it did not run. ${error.message}`
}
