import * as z from 'zod'
import { choice, section } from '../fields.ts'
import type { Policy } from '../policy.ts'

const responseField = choice(['allow', 'warn', 'pause', 'block'])

export const destructiveField = responseField.default('pause')

export const injectionSection = section(
  z.strictObject({
    on_result: choice(['allow', 'warn', 'redact', 'block']).default('warn'),
    on_arguments: responseField.default('warn'),
    on_tainted_call: responseField.default('pause'),
  }),
).transform((injection) => ({
  onResult: injection.on_result,
  onArguments: injection.on_arguments,
  onTaintedCall: injection.on_tainted_call,
}))

/** A file of another system decides by its own rules, which our detectors only inform. */
export const INFORM_ONLY = {
  destructive: 'allow',
  injection: { onResult: 'allow', onArguments: 'allow', onTaintedCall: 'allow' },
} satisfies Partial<Policy>
