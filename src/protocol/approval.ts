import { Buffer } from 'node:buffer'
import * as z from 'zod'
import type { Call } from './call.ts'
import { KedgeError } from './errors.ts'
import { textSchema } from './fields.ts'
import { LIMITS } from './limits.ts'
import type { Finding } from './verdict.ts'

export interface Approval {
  id: string
  status: 'pending' | 'approved' | 'denied' | 'expired' | 'used'
  session_id: string
  agent: string
  /** The seq of the paused check. */
  seq: number
  /** Exactly what would run, unredacted. */
  call: Call
  /** What the session would pay for it. */
  cost: number
  findings: Finding[]
  requested_at: string
  expires_at: string
  resolved_at?: string
  resolved_by?: string
  comment?: string
}

export const resolutionSchema = z.strictObject({
  decision: z.enum(['approve', 'deny']),
  comment: textSchema.optional(),
})
export type Resolution = z.output<typeof resolutionSchema>

export const waitSchema = z.strictObject({
  // A longer wait ends early with `pending`, which the caller has to handle in any case.
  wait: z.coerce
    .number()
    .min(0)
    .default(0)
    .transform((seconds) => Math.min(seconds, LIMITS.approval_wait_seconds)),
})

/** An id names its session, so that resolving it needs no index. It is no credential. */
export function approvalId(session: string, seq: number): string {
  return `apr_${seq}_${Buffer.from(session).toString('base64url')}`
}

export function parseApprovalId(id: string): { session: string; seq: number } {
  const [, digits, encoded] = /^apr_(\d{1,9})_([\w-]{2,400})$/.exec(id) ?? []
  const session = Buffer.from(encoded ?? '', 'base64url').toString()
  const seq = Number(digits)
  if (approvalId(session, seq) !== id || !session) throw approvalNotFound()
  return { session, seq }
}

export function approvalNotFound(): KedgeError {
  return new KedgeError(
    'approval_not_found',
    'There is no approval with this id. Use the approval.id of a pause verdict.',
  )
}
