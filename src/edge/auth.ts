import { createHash, timingSafeEqual } from 'node:crypto'
import { type AnchorClaims, verifyAnchor } from '../anchor/anchor.ts'
import { keyringOf } from '../env.ts'
import { KedgeError } from '../protocol/errors.ts'
import type { RequestContext } from './context.ts'

export const DEFAULT_TENANT = 'default'

/** The holder of a key. */
export interface Principal {
  tenant: string
  /** How the trace names it. */
  name: string
}

/** The agent behind a request. It takes no storage read, so a bad anchor never wakes an object. */
export async function requireAnchor(c: RequestContext): Promise<AnchorClaims> {
  const token = bearerToken(c)
  if (token === undefined) {
    throw new KedgeError('missing_credential', 'Send an anchor as Authorization: Bearer ANCHOR.', {
      anchor_reason: 'missing',
    })
  }
  if (!looksLikeAnchor(token) && isAdminKey(c, token)) {
    throw new KedgeError(
      'forbidden',
      'This route takes an anchor, not a key. Open a session for one.',
    )
  }
  return verifyAnchor(await keyringOf(c.env), token, Date.now())
}

export async function requireKey(c: RequestContext): Promise<Principal> {
  const token = bearerToken(c)
  if (token === undefined) {
    throw new KedgeError('missing_credential', 'Send a key as Authorization: Bearer KEY.')
  }
  if (isAdminKey(c, token)) return { tenant: DEFAULT_TENANT, name: 'admin' }
  if (!looksLikeAnchor(token)) throw new KedgeError('invalid_key', 'The key is not known.')
  await requireAnchor(c)
  throw new KedgeError('forbidden', "This route takes a key. An agent's anchor cannot use it.")
}

export function carriesAnchor(c: RequestContext): boolean {
  const token = bearerToken(c)
  return token !== undefined && looksLikeAnchor(token) && !isAdminKey(c, token)
}

/** There are no defaults: a Worker without its secrets answers nothing else. */
export async function requireConfiguration(c: RequestContext): Promise<void> {
  await keyringOf(c.env)
  if (c.env.KEDGE_ADMIN_KEY?.trim()) return
  throw new KedgeError(
    'misconfigured',
    'KEDGE_ADMIN_KEY is not set, and there is no default. Set it with `wrangler secret put KEDGE_ADMIN_KEY`.',
  )
}

function bearerToken(c: RequestContext): string | undefined {
  return /^Bearer +(.+)$/i.exec(c.req.header('authorization') ?? '')?.[1]
}

function looksLikeAnchor(token: string): boolean {
  return token.startsWith('eyJ') && token.includes('.')
}

function isAdminKey(c: RequestContext, token: string): boolean {
  // Digests have one length, so the comparison gives away nothing of the key, not even its length.
  const digest = (text: string) => createHash('sha256').update(text).digest()
  return timingSafeEqual(digest(token), digest(c.env.KEDGE_ADMIN_KEY?.trim() ?? ''))
}
