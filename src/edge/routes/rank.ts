import * as z from 'zod'
import { assess } from '../../detect/assess.ts'
import { Meter } from '../../policy/expression.ts'
import { callSchema } from '../../protocol/call.ts'
import { parseInput } from '../../protocol/parse.ts'
import { rankingSchema, rankSchema } from '../../protocol/rank.ts'
import { sessionOf } from '../../session/session.ts'
import { AGENT } from '../access.ts'
import { policyOf } from '../guarding.ts'
import { route } from '../route.ts'

const callsSchema = z.object({ candidates: z.array(callSchema) })

export const rankRoute = route(
  {
    method: 'POST',
    path: '/v1/rank',
    summary: 'Dry-run calls and order them, allowed ones first and best first',
    access: AGENT,
    body: rankSchema,
    reply: rankingSchema,
  },
  async ({ c, caller: holder, body }) => {
    const { tenant, session, scope, agent } = holder
    const calls = parseInput(callsSchema, body).candidates
    const policy = await policyOf(c.env, holder)
    const meter = new Meter()
    const candidates = calls.map((call) => assess(policy, { call, scope, agent, meter }))
    const request = { candidates, progress: body.progress, holder }
    const { placed, unconfirmed } = await sessionOf(c.env, tenant, session)('rank', request)
    return {
      candidates: placed.map((one) => ({ call: body.candidates[one.index] ?? {}, ...one })),
      unconfirmed,
    }
  },
)
