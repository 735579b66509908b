import { Hono } from 'hono'
import * as z from 'zod'
import { directorAnchorSchema, issuerSchema } from '../../anchor/director.ts'
import { scopeSchema, slugSchema } from '../../protocol/fields.ts'
import { DEFAULT_TTL_SECONDS } from '../../protocol/session.ts'
import { tenantOf } from '../../tenant/tenant.ts'
import { DEFAULT_TENANT, requireKey } from '../auth.ts'
import type { App } from '../context.ts'
import { readJson, readQuery } from '../input.ts'
import { namespacedId, openSession } from '../opening.ts'

const exchangeSchema = z.strictObject({
  tenant: slugSchema.default(DEFAULT_TENANT),
  anchor: directorAnchorSchema,
  expected_scope: scopeSchema.nullish(),
})

/** For hosts that mint director-ai's six-field anchors. */
export const issuerRoutes = new Hono<App>()
  .put('/issuers', async (c) => {
    const { tenant } = await requireKey(c)
    const issuer = await readJson(c, issuerSchema)
    await tenantOf(c.env, tenant)('storeIssuer', issuer)
    const { key_hex: _, ...shown } = issuer
    return c.json(shown)
  })

  .get('/issuers', async (c) => {
    const { tenant } = await requireKey(c)
    return c.json({ issuers: await tenantOf(c.env, tenant)('listIssuers', undefined) })
  })

  .delete('/issuers', async (c) => {
    const { tenant } = await requireKey(c)
    const { issuer } = readQuery(c, z.strictObject({ issuer: z.string() }))
    await tenantOf(c.env, tenant)('removeIssuer', issuer)
    return c.body(null, 204)
  })

  .post('/anchors/exchange', async (c) => {
    const { tenant, anchor, expected_scope } = await readJson(c, exchangeSchema)
    const expectedScope = expected_scope ?? undefined
    const policy = await tenantOf(c.env, tenant)('admitAnchor', { anchor, expectedScope })
    return openSession(c, {
      tenant,
      policy,
      scope: anchor.scope,
      session_id: namespacedId('issuer', anchor.issuer, anchor.session_id),
      external_id: anchor.session_id,
      by: `issuer:${anchor.issuer}`,
      ttl_seconds: DEFAULT_TTL_SECONDS,
    })
  })
