import * as z from 'zod'
import type { CallInput } from '../../protocol/call.ts'
import type { Scope } from '../../protocol/fields.ts'
import { sessionViewSchema } from '../../protocol/session.ts'
import { type Verdict, verdictSchema } from '../../protocol/verdict.ts'
import { splitLines } from '../../trace/lines.ts'
import type { Guard } from '../api.ts'

const openedSchema = z.object({ session_id: z.string(), anchor: z.string() })

export interface DemoSession {
  /** Asks as the agent does, with the anchor alone. */
  check(call: CallInput): Promise<Verdict>
  /** Seals the session, and reads its trace back from the archive. */
  closeAndReadArchive(): Promise<string[]>
}

export async function openSession(
  guard: Guard,
  policy: string,
  scope: Scope,
): Promise<DemoSession> {
  const opened = await guard.json(openedSchema, 'POST', '/v1/sessions', { policy, scope })
  const agent = guard.as(opened.anchor)
  const path = `/v1/sessions/${encodeURIComponent(opened.session_id)}`
  return {
    check: (call) => agent.json(verdictSchema, 'POST', '/v1/check', call),
    async closeAndReadArchive() {
      await guard.json(sessionViewSchema, 'POST', `${path}/close`)
      const lines = []
      for await (const line of splitLines(await guard.stream(`${path}/archive`))) lines.push(line)
      return lines
    },
  }
}
