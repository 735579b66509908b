import { Hono } from 'hono'
import * as z from 'zod'
import { redactText } from '../../detect/redact.ts'
import {
  approvalNotFound,
  parseApprovalId,
  resolutionSchema,
  waitSchema,
} from '../../protocol/approval.ts'
import { KedgeError } from '../../protocol/errors.ts'
import { pageSchema, sessionIdSchema } from '../../protocol/session.ts'
import { sessionOf } from '../../session/session.ts'
import { tenantOf } from '../../tenant/tenant.ts'
import { carriesAnchor, requireAnchor, requireKey } from '../auth.ts'
import type { App } from '../context.ts'
import { readJson, readQuery } from '../input.ts'
import { askEach } from '../reaching.ts'

const listSchema = pageSchema.extend({
  session_id: sessionIdSchema.optional(),
  status: z.literal('pending').optional(),
})

export const approvalRoutes = new Hono<App>()
  .get('/approvals', async (c) => {
    const { tenant } = await requireKey(c)
    const { session_id, limit, cursor } = readQuery(c, listSchema)
    const pendingIn = (id: string) => sessionOf(c.env, tenant, id)('pendingApprovals', undefined)
    if (session_id !== undefined) {
      return c.json({ approvals: await pendingIn(session_id), unreachable: [], next_cursor: null })
    }
    const query = { limit, cursor, pendingAt: Date.now() }
    const page = await tenantOf(c.env, tenant)('findSessions', query)
    const { answers, unreachable } = await askEach(page.ids, pendingIn)
    return c.json({ approvals: answers.flat(), unreachable, next_cursor: page.nextCursor })
  })

  .get('/approvals/:id', async (c) => {
    const holder = carriesAnchor(c) ? await requireAnchor(c) : undefined
    const { tenant } = holder ?? (await requireKey(c))
    const { session, seq } = parseApprovalId(c.req.param('id'))
    if (holder && holder.session !== session) throw approvalNotFound()
    const request = { seq, holder, waitMs: readQuery(c, waitSchema).wait * 1000 }
    const approval = sessionOf(c.env, tenant, session)('awaitApproval', request)
    return c.json(await approval.catch(asUnknownApproval))
  })

  .post('/approvals/:id', async (c) => {
    const { tenant, name: by } = await requireKey(c)
    const { session, seq } = parseApprovalId(c.req.param('id'))
    const { decision, comment } = await readJson(c, resolutionSchema)
    const request = { seq, by, decision, comment: comment && redactText(comment, 'full') }
    const approval = sessionOf(c.env, tenant, session)('resolve', request)
    return c.json(await approval.catch(asUnknownApproval))
  })

function asUnknownApproval(error: unknown): never {
  throw error instanceof KedgeError && error.code === 'session_not_found'
    ? approvalNotFound()
    : error
}
