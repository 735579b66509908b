import { mintAnchor } from '../anchor/anchor.ts'
import { keyringOf } from '../env.ts'
import { ROOT_AGENT } from '../kernel/agents.ts'
import type { OpenRequest } from '../kernel/lifecycle.ts'
import { digestOf } from '../protocol/digest.ts'
import { NAMESPACE_MARK } from '../protocol/session.ts'
import { sessionOf } from '../session/session.ts'
import { tenantOf } from '../tenant/tenant.ts'
import type { RequestContext } from './context.ts'

/** Opens a session, or finds it open, and answers with an anchor for its first agent. */
export async function openSession(c: RequestContext, request: OpenRequest): Promise<Response> {
  const { tenant, session_id: session, scope } = request
  const { text } = await tenantOf(c.env, tenant)('findPolicy', request.policy)
  const opened = await sessionOf(c.env, tenant, session)('open', { ...request, policyText: text })
  const claims = { tenant, session, scope, policy: opened.policyHash, agent: ROOT_AGENT, depth: 0 }
  const minted = await mintAnchor(await keyringOf(c.env), claims, Date.now())
  return c.json({ session_id: session, ...minted }, opened.created ? 201 : 200)
}

/** An id that someone else chose, moved to where only its owner can reach it. */
export function namespacedId(kind: 'issuer', owner: string, id: string): string {
  return `${NAMESPACE_MARK}${kind}-${digestOf([owner, id]).slice(0, 32)}`
}
