import { KedgeError } from '../protocol/errors.ts'
import { sessionIdSchema } from '../protocol/session.ts'
import { sessionOf } from '../session/session.ts'
import type { RequestContext } from './context.ts'
import type { Principal } from './credentials.ts'

export function sessionIdInPath(c: RequestContext): string {
  const { data: id } = sessionIdSchema.safeParse(c.req.param('id'))
  if (id === undefined) throw new KedgeError('session_not_found', 'No session can have this id.')
  return id
}

/** The session that the path names, within the tenant of the request's key. */
export function sessionInPath(c: RequestContext, { tenant }: Principal) {
  return sessionOf(c.env, tenant, sessionIdInPath(c))
}

/** Asks several sessions at once. One that cannot answer is named, and does not hide the rest. */
export async function askEach<T>(ids: string[], ask: (id: string) => Promise<T>) {
  const results = await Promise.allSettled(ids.map(ask))
  return {
    answers: results.flatMap((result) => (result.status === 'fulfilled' ? [result.value] : [])),
    unreachable: ids.filter((_, index) => results[index]?.status === 'rejected'),
  }
}
