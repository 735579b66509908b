// The operator's ways of being paid. Each is one variable of JSON, and is off while that is unset.
import type * as z from 'zod'
import type { Env } from '../../env.ts'
import { KedgeError } from '../../protocol/errors.ts'
import { requireReachable } from '../../protocol/outbound.ts'
import { parseInput } from '../../protocol/parse.ts'
import { type Meter, meterSchema } from '../../protocol/stripe.ts'
import { type Shop, shopSchema } from '../../protocol/x402.ts'

export function shopOf(env: Env): Shop {
  return read(env, 'KEDGE_X402', shopSchema, (shop) => shop.facilitator)
}

export function meterOf(env: Env): Meter {
  return read(env, 'KEDGE_STRIPE', meterSchema, (meter) => meter.url)
}

function read<Value>(
  env: Env,
  name: 'KEDGE_X402' | 'KEDGE_STRIPE',
  schema: z.ZodType<Value>,
  urlOf: (value: Value) => string,
): Value {
  const text = env[name]
  if (!text) {
    const detail = `This way of paying is off until the operator sets ${name}. See docs/payments.md.`
    throw new KedgeError('not_configured', detail)
  }
  try {
    const value = parseInput(schema, JSON.parse(text))
    requireReachable(urlOf(value), env)
    return value
  } catch (error) {
    // The JSON parser's own message would quote the secret.
    const fault = error instanceof KedgeError ? error.message : 'It must be JSON text.'
    const detail = `${name} is not valid. ${fault.replace(/^The request /, 'It ')}`
    throw new KedgeError('misconfigured', detail)
  }
}
