import type { Call, Effect } from '../protocol/call.ts'
import type { Scope } from '../protocol/fields.ts'
import type { JsonObject } from '../protocol/json.ts'
import type { Micros } from '../protocol/money.ts'

/** A compiled policy. It is immutable, and shared by every session with its hash. */
export interface Policy {
  /** Hex SHA-256 of the text as UTF-8, without a byte-order mark. */
  hash: string
  dialect: 'kedge' | 'visus' | 'envelope'
  name?: string
  purpose?: string
  mode: 'enforce' | 'monitor'
  budget: BudgetPolicy
  state: JsonObject
  /** The catalogue's entry for a tool, or the defaults if it has none. */
  tool(name: string): ToolSpec
  /** The names and globs, from any tool's `requires`, that this tool satisfies. */
  satisfies(name: string): string[]
  envelope: Envelope
  /** What the file adds to the built-in hosts and phrases, as written. */
  containment: { productionHosts: string[]; antiAnchorPhrases: string[] }
  approvals: { timeoutSeconds: number }
  audit: { args: 'digest' | 'redacted' | 'full' }
}

export type NameMatcher = (name: string) => boolean

export interface BudgetPolicy {
  limit?: Micros
  /** Zero when the file sets none. */
  minCost: Micros
  maxSteps?: number
  isEmergency: NameMatcher
}

export interface ToolSpec {
  /** Tools that must have been reported `ok`, each a name or glob as written. */
  requires: string[]
  once: boolean
  maxCalls?: number
  rate?: { max: number; windowMs: number }
}

export const DRIFT_RULES = [
  'budget_actions',
  'budget_tokens',
  'budget_cost',
  'budget_duration',
  'chain_depth',
  'velocity',
  'repetition_identical',
  'repetition_cycle',
  'repetition_similar',
  'forbidden_flow',
  'session_flow',
  'workflow_drift',
] as const
export type DriftRule = (typeof DRIFT_RULES)[number]

/** The bounds of a whole session. A limit that is absent is no limit. */
export interface Envelope {
  maxActions?: number
  maxTokens?: number
  maxCost?: Micros
  maxDurationMs?: number
  maxChainDepth?: number
  maxPerMinute?: number
  maxIdentical?: number
  maxSimilar?: number
  /** Repetition is judged over this many newest calls, this one included, and this much time. */
  repetitionWindow?: number
  repetitionWindowMs?: number
  forbiddenFlows: { from: string; to: string[] }[]
  needsApproval: NameMatcher
  workflows: Workflow[]
  /** The call number from which workflows are judged. */
  workflowsFrom: number
  /** Only the overrides in `drift.severity`. */
  severity: Partial<Record<DriftRule, number>>
  thresholds: { warn: number; pause: number; kill: number }
}

export interface Workflow {
  name: string
  steps: NameMatcher[]
  maxSteps: number
}

/** What a rule or a catalogue expression can see. */
export interface CallContext {
  call: Call
  scope: Scope
  /** The anchor's agent. */
  agent: string
}

/** What a call costs and touches, once the catalogue and the caller have both had their say. */
export interface Footprint {
  /** The catalogue's price. */
  price?: Micros
  /** The larger of the price and the caller's cost. Absent if neither gave one. */
  cost?: Micros
  /** The catalogue's, then the caller's. */
  effects: Effect[]
  reads: string[]
  writes: string[]
  reversible: boolean
}
