/** A stretch of text that is to be masked, and the word that its mask says. */
export interface Span {
  start: number
  end: number
  kind: string
}

/** Something that is known by how it is written. */
export interface Shape {
  kind: string
  /** Global. If it has a group, that ends the match and is the only part to be masked. */
  pattern: RegExp
  /** How much of a match is the real thing, for a shape with a checksum. Zero if none is. */
  measure?: (match: string) => number
}

export function maskOf(kind: string): string {
  return `[redacted:${kind}]`
}

export function findShapes(text: string, shapes: readonly Shape[]): Span[] {
  const spans: Span[] = []
  for (const { kind, pattern, measure } of shapes) {
    pattern.lastIndex = 0
    for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
      const found = match[1] ?? match[0]
      const start = pattern.lastIndex - found.length
      const length = measure?.(found) ?? found.length
      if (length > 0) spans.push({ start, end: start + length, kind })
      // The real thing may start inside a match that failed its checksum.
      pattern.lastIndex = start + Math.max(length, 1)
    }
  }
  return spans
}

/** Spans that overlap become one mask. Of two that start together, the first one names it. */
export function maskSpans(text: string, spans: Span[]): string {
  let masked = ''
  let read = 0
  for (const { start, end, kind } of spans.toSorted((a, b) => a.start - b.start)) {
    if (start >= read) masked += text.slice(read, start) + maskOf(kind)
    read = Math.max(read, end)
  }
  return masked + text.slice(read)
}
