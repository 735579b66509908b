import { hash } from 'node:crypto'
import canonicalize from 'canonicalize'

/** Hex SHA-256. Synchronous, unlike WebCrypto, so that it can run inside a transaction. */
export function sha256(data: string | Uint8Array): string {
  return hash('sha256', data, 'hex')
}

/** The RFC 8785 form of a value. */
export function canonical(value: unknown): string {
  return canonicalize(value) ?? 'null'
}

export function digestOf(value: unknown): string {
  return sha256(canonical(value))
}
