import { Hono } from 'hono'
import * as z from 'zod'
import { loadPolicy } from '../../policy/compile.ts'
import { slugSchema } from '../../protocol/fields.ts'
import { parseInput } from '../../protocol/parse.ts'
import { tenantOf } from '../../tenant/tenant.ts'
import { requireKey } from '../auth.ts'
import type { App } from '../context.ts'
import { readBytes } from '../input.ts'

const pathSchema = z.object({ name: slugSchema })

export const policyRoutes = new Hono<App>()
  .get('/policies', async (c) => {
    const { tenant } = await requireKey(c)
    return c.json({ policies: await tenantOf(c.env, tenant)('listPolicies', undefined) })
  })

  .put('/policies/:name', async (c) => {
    const { tenant } = await requireKey(c)
    const { name } = parseInput(pathSchema, c.req.param())
    const { policy, text, warnings } = loadPolicy(await readBytes(c, 'policy_bytes'))
    await tenantOf(c.env, tenant)('storePolicy', { name, hash: policy.hash, text })
    return c.json({ name, hash: policy.hash, warnings })
  })

  .get('/policies/:name', async (c) => {
    const { tenant } = await requireKey(c)
    const { name } = parseInput(pathSchema, c.req.param())
    const { hash, text } = await tenantOf(c.env, tenant)('findPolicy', name)
    if (!c.req.header('accept')?.includes('yaml')) return c.json({ name, hash, text })
    return c.body(text, 200, { 'content-type': 'application/yaml; charset=utf-8' })
  })
