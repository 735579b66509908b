import { randomBytes } from 'node:crypto'
import { Hono } from 'hono'
import { redactText } from '../../detect/redact.ts'
import {
  addTaskSchema,
  openSessionSchema,
  pageSchema,
  revokeSchema,
  rollbackSchema,
  setStateSchema,
  statusSchema,
  steerSchema,
} from '../../protocol/session.ts'
import { sessionOf } from '../../session/session.ts'
import { tenantOf } from '../../tenant/tenant.ts'
import { requireKey } from '../auth.ts'
import type { App } from '../context.ts'
import { readJson, readQuery } from '../input.ts'
import { openSession } from '../opening.ts'
import { askEach, sessionInPath } from '../reaching.ts'

const listSchema = pageSchema.extend({ status: statusSchema.optional() })

/** What a host does with its key. */
export const sessionRoutes = new Hono<App>()
  .post('/sessions', async (c) => {
    const { tenant, name: by } = await requireKey(c)
    const request = await readJson(c, openSessionSchema)
    const session_id = request.session_id ?? `ses_${randomBytes(12).toString('hex')}`
    return openSession(c, { ...request, tenant, session_id, by })
  })

  .get('/sessions', async (c) => {
    const { tenant } = await requireKey(c)
    const page = await tenantOf(c.env, tenant)('findSessions', readQuery(c, listSchema))
    const { answers, unreachable } = await askEach(page.ids, (id) =>
      sessionOf(c.env, tenant, id)('view', undefined),
    )
    return c.json({ sessions: answers, unreachable, next_cursor: page.nextCursor })
  })

  .get('/sessions/:id', async (c) => {
    const { session } = await sessionInPath(c)
    return c.json(await session('view', undefined))
  })

  .post('/sessions/:id/rollback', async (c) => {
    const { session, by } = await sessionInPath(c)
    return c.json(await session('rollback', { ...(await readJson(c, rollbackSchema)), by }))
  })

  .post('/sessions/:id/state', async (c) => {
    const { session, by } = await sessionInPath(c)
    return c.json(await session('setState', { ...(await readJson(c, setStateSchema)), by }))
  })

  .post('/sessions/:id/task', async (c) => {
    const { session, by } = await sessionInPath(c)
    return c.json(await session('addTask', { ...(await readJson(c, addTaskSchema)), by }))
  })

  .post('/sessions/:id/revoke', async (c) => {
    const { session, by } = await sessionInPath(c)
    const { agent, reason } = await readJson(c, revokeSchema)
    return c.json(await session('revoke', { agent, by, reason: withoutSecrets(reason) }))
  })

for (const type of ['pause', 'resume', 'kill', 'close'] as const) {
  sessionRoutes.post(`/sessions/:id/${type}`, async (c) => {
    const { session, by } = await sessionInPath(c)
    const { reason } = await readJson(c, steerSchema)
    const view = await session('steer', { type, by, reason: withoutSecrets(reason) })
    // Whoever hears that a session is closed can count on its archive being whole.
    return c.json(type === 'close' ? await session('flush', undefined) : view)
  })
}

function withoutSecrets(reason: string | undefined): string | undefined {
  return reason && redactText(reason, 'full')
}
