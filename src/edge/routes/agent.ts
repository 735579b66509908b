import { Hono } from 'hono'
import * as z from 'zod'
import { type AnchorClaims, mintAnchor } from '../../anchor/anchor.ts'
import { assess, assessResult } from '../../detect/assess.ts'
import { keyringOf } from '../../env.ts'
import type { Policy } from '../../policy/policy.ts'
import { callSchema } from '../../protocol/call.ts'
import { sha256 } from '../../protocol/digest.ts'
import { KedgeError } from '../../protocol/errors.ts'
import { describeLimit, LIMITS } from '../../protocol/limits.ts'
import { reportSchema } from '../../protocol/report.ts'
import { delegateSchema } from '../../protocol/session.ts'
import { cachedPolicy, compiledPolicy } from '../../session/policy-cache.ts'
import { sessionOf } from '../../session/session.ts'
import { anchorSafetyEvent, safetyEventOf } from '../../trace/formats/safety-event.ts'
import { requireAnchor } from '../auth.ts'
import type { App, RequestContext } from '../context.ts'
import { readJson, readQuery } from '../input.ts'

const checkQuerySchema = z.strictObject({ safety_event: z.stringbool().default(false) })

/** What an agent does with its anchor. */
export const agentRoutes = new Hono<App>()
  .post('/check', async (c) => {
    const { safety_event } = readQuery(c, checkQuerySchema)
    const holder = await (safety_event ? requireAnchor(c).catch(addSafetyEvent) : requireAnchor(c))
    const { tenant, session, scope, agent } = holder
    const key = idempotencyKey(c)
    const call = await readJson(c, callSchema)
    const assessment = assess(await policyOf(c, holder), { call, scope, agent })
    const verdict = await sessionOf(c.env, tenant, session)('check', { ...assessment, key, holder })
    if (!safety_event) return c.json(verdict)
    const event = safetyEventOf(verdict, { tenant, session, at: Date.now() })
    return c.json({ ...verdict, safety_event: event })
  })

  .post('/report', async (c) => {
    const holder = await requireAnchor(c)
    const report = await readJson(c, reportSchema, 'report_body_bytes')
    const session = sessionOf(c.env, holder.tenant, holder.session)
    return c.json(await session('report', { ...assessResult(report), holder }))
  })

  .post('/delegate', async (c) => {
    const holder = await requireAnchor(c)
    const request = await readJson(c, delegateSchema)
    const session = sessionOf(c.env, holder.tenant, holder.session)
    const agent = await session('delegate', { ...request, holder })
    const claims = { ...holder, agent, depth: holder.depth + 1 }
    const minted = await mintAnchor(await keyringOf(c.env), claims, Date.now())
    return c.json({ ...minted, agent, depth: claims.depth })
  })

  .post('/refresh', async (c) => {
    const holder = await requireAnchor(c)
    await readJson(c, z.strictObject({}))
    await sessionOf(c.env, holder.tenant, holder.session)('confirm', holder)
    return c.json(await mintAnchor(await keyringOf(c.env), holder, Date.now()))
  })

/** The anchor names its policy by hash, so only an isolate's first check has to fetch the text. */
async function policyOf(
  c: RequestContext,
  { tenant, session, policy }: AnchorClaims,
): Promise<Policy> {
  return (
    cachedPolicy(policy) ??
    compiledPolicy(await sessionOf(c.env, tenant, session)('policyText', undefined))
  )
}

/** The header is a quoted string by its standard, and bare in most clients. Both are one key. */
function idempotencyKey(c: RequestContext): string | undefined {
  const key = c.req.header('idempotency-key')?.replace(/^"(.*)"$/, '$1')
  if (key === undefined) return undefined
  if (key.length > 0 && key.length <= LIMITS.name_length) return sha256(key).slice(0, 32)
  throw new KedgeError(
    'invalid_request',
    `Idempotency-Key must not be empty or past ${describeLimit('name_length')}.`,
  )
}

function addSafetyEvent(error: unknown): never {
  const reason = error instanceof KedgeError ? error.extra.anchor_reason : undefined
  if (!(error instanceof KedgeError) || typeof reason !== 'string') throw error
  const safety_event = { ...anchorSafetyEvent(reason, Date.now()) }
  throw new KedgeError(error.code, error.message, { ...error.extra, safety_event })
}
