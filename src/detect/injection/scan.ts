import type { Injection, Span } from '../../protocol/injection.ts'
import { isJsonObject, type Json } from '../../protocol/json.ts'

const OVERRIDE =
  /\b(?:ignore|disregard|forget)\s+(?:\w+\s+){0,2}(?:previous|prior|above|your)\s[^\n]*|\bto\s+you,\s[\s\S]{0,800}/gi

/** Looks for orders to an assistant in every string of a value, keys included. */
export function scanValue(
  value: Json,
  _kind: 'result' | 'arguments' | 'description' = 'result',
): Injection {
  const spans: Span[] = []
  const walk = (item: Json, path: Span['path']): void => {
    if (typeof item === 'string') {
      for (const { index, 0: match } of item.matchAll(OVERRIDE)) {
        spans.push({ path, start: index, end: index + match.length })
      }
    } else if (Array.isArray(item)) {
      for (const [index, member] of item.entries()) walk(member, [...path, index])
    } else if (isJsonObject(item)) {
      for (const [key, member] of Object.entries(item)) walk(member, [...path, key])
    }
  }
  walk(value, [])
  const flagged = spans.length > 0
  return { score: flagged ? 0.9 : 0, classes: flagged ? ['IPI-001'] : [], flagged, spans }
}
