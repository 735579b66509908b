import { loadPolicy } from '../../src/policy/compile.ts'
import { MemorySession } from '../../src/testing/memory-session.ts'

export const START = Date.UTC(2030, 0, 1)

/** The text of a policy, given as YAML or as the keys that follow `kedge: 1`. */
export function policyText(policy) {
  return typeof policy === 'string' ? policy : JSON.stringify({ kedge: 1, ...policy })
}

export function policyOf(policy) {
  return loadPolicy(policyText(policy)).policy
}

export function sessionUnder(policy, options = {}) {
  return new MemorySession(policyOf(policy), { now: START, ...options })
}

/** Checks a call and, if it may run, reports its result. Gives the verdict of the check. */
export function runCall(session, call, result = {}, agent = 'root') {
  const verdict = session.check(call, { agent })
  if (verdict.allowed) session.report({ seq: verdict.seq, status: 'ok', ...result }, agent)
  return verdict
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
