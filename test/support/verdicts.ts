import { loadPolicy } from '../../src/policy/compile.ts'
import { MemorySession } from '../../src/testing/memory-session.ts'

export const START = Date.UTC(2030, 0, 1)

/** A session in memory, under YAML or the keys that follow `kedge: 1`. */
export function sessionUnder(policy, options = {}) {
  const text = typeof policy === 'string' ? policy : JSON.stringify({ kedge: 1, ...policy })
  return new MemorySession(loadPolicy(text).policy, { now: START, ...options })
}

export function times(count, make) {
  return Array.from({ length: count }, (_, index) => make(index))
}

export function codes(verdict) {
  return verdict.findings.map(({ code }) => code)
}

export function decisions(verdicts) {
  return verdicts.map(({ decision }) => decision)
}

/** The code of the error that `work` throws. */
export function refusal(work) {
  try {
    work()
  } catch (error) {
    if (error.code) return error.code
    throw error
  }
  return 'no refusal'
}
