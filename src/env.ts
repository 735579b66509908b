import { createKeyring, type Keyring } from './anchor/keyring.ts'
import type { Endpoint } from './protocol/rpc.ts'
import type { LogEnv } from './runtime/log.ts'

type Objects = DurableObjectNamespace<Endpoint & Rpc.DurableObjectBranded>

/** The Worker's bindings. */
export interface Env extends LogEnv {
  SESSION: Objects
  TENANT: Objects
  ARCHIVE: R2Bucket
  KEDGE_ADMIN_KEY?: string
  KEDGE_SECRET?: string
  KEDGE_PREVIOUS_SECRETS?: string
  KEDGE_RETIRED_KEYS?: string
  KEDGE_X402?: string
  KEDGE_STRIPE?: string
}

let derived: { from: string; keyring: Keyring } | undefined

/** Derives the keys once for an isolate, and again only if the secrets change. */
export async function keyringOf(env: Env): Promise<Keyring> {
  const {
    KEDGE_SECRET: secret,
    KEDGE_PREVIOUS_SECRETS: previous,
    KEDGE_RETIRED_KEYS: retired,
  } = env
  const from = `${secret}\n${previous}\n${retired}`
  if (derived?.from === from) return derived.keyring
  const keyring = await createKeyring({ secret, previous, retired })
  derived = { from, keyring }
  return keyring
}
