import * as z from 'zod'
import { KedgeError } from './errors.ts'
import { textSchema } from './fields.ts'
import { describeLimit, LIMITS } from './limits.ts'

/** A URL that the Worker may be told to call. Pass it to `requireReachable` as well. */
export const outboundUrlSchema = textSchema.refine((text) => {
  if (!URL.canParse(text)) return false
  const { protocol, username, password } = new URL(text)
  return /^https?:$/.test(protocol) && !username && !password
}, 'must be an http or https URL with no user name or password')

/** The name of a header that an owner may have sent to such a URL. */
export const HEADER_NAME =
  /^(?!(host|connection|upgrade|transfer-encoding|content-.*)$)[a-z0-9][\w-]{0,127}$/i

export const headerValueSchema = textSchema.refine(
  (value) => !/[^ -~]/.test(value),
  'must be printable ASCII on one line',
)

export const fewHeaders = z.refine<Record<string, string>>(
  (headers) => Object.keys(headers).length <= LIMITS.list_items,
  `is past ${describeLimit('list_items')}`,
)

// These read a host as the URL parser leaves it, which gives each address one spelling.

/** Link-local, unspecified and multicast addresses, and IPv4 addresses wrapped in IPv6. */
const NEVER = [
  /^(0|169\.254|22[4-9]|2[3-5]\d)(\.\d+)+$/,
  /^\[(::(?!1\])|fe[89ab][\da-f]:|ff[\da-f]{2}:|64:ff9b:|2002:)/,
]

const LOCAL = [
  /^(10|127|192\.168|172\.(1[6-9]|2\d|3[01])|100\.(6[4-9]|[7-9]\d|1[01]\d|12[0-7]))(\.\d+)+$/,
  /^\[(::1\]|f[cd][\da-f]{2}:)/,
  /\.(localhost|local|internal|home\.arpa)$/,
  /^[^.[]+$/,
]

/**
 * Refuses a URL that this Worker must not call. Ask when it is stored and again before each use,
 * and follow no redirect. A public name with a private address is left to the runtime to refuse.
 *
 * `env` is the Worker's bindings, to which `kedge serve --allow-local` adds KEDGE_ALLOW_LOCAL.
 */
export function requireReachable(url: string, env: object): void {
  const { protocol, hostname } = new URL(url)
  const host = hostname.replace(/\.$/, '')
  const refuse = (reason: string) => new KedgeError('invalid_request', `url ${reason}.`)
  if (NEVER.some((form) => form.test(host))) {
    throw refuse('is a link-local or reserved address, which is never called. Name another')
  }
  if ('KEDGE_ALLOW_LOCAL' in env && env.KEDGE_ALLOW_LOCAL === 'true') return
  const cure = 'start the guard with kedge serve --allow-local'
  if (LOCAL.some((form) => form.test(host))) {
    throw refuse(`is a loopback or private address. Name a public one, or ${cure}`)
  }
  if (protocol !== 'https:') throw refuse(`is not encrypted. Use https, or ${cure}`)
}
