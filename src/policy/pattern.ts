import { RE2JS } from 're2js'
import { describeLimit, LIMITS } from '../protocol/limits.ts'

/** A regular expression that runs in linear time, or why the text is not one. */
export function compilePattern(source: string): RE2JS | string {
  // Checked first, since `a{1000}` is short to write and slow to compile.
  if (source.length > LIMITS.text_length || writtenOutLength(source) > LIMITS.text_length) {
    return `with its repeats written out, it is past ${describeLimit('text_length')}`
  }
  try {
    return RE2JS.compile(source)
  } catch (error) {
    const cause = error instanceof Error ? error.message : String(error)
    return `${cause.slice(0, 120)}. Patterns are RE2, which has no lookaround or backreferences`
  }
}

/** Quoted text, an escape, a class, a counted repeat, or any one character. */
const TOKEN =
  /\\Q.*?(?:\\E|$)|\\[xpP]\{\w*\}|\\.|\[\^?\]?(?:\[:\w+:\]|\\.|[^\]\\])*\]?|\{(\d+),?(\d*)\}|./gs

function writtenOutLength(source: string): number {
  const groupStarts: number[] = []
  let length = 0
  let last = 0
  for (const [token, least, most] of source.matchAll(TOKEN)) {
    if (token === '(') {
      groupStarts.push(length)
    } else if (token === ')') {
      last = length - (groupStarts.pop() ?? 0)
    } else if (least === undefined) {
      last = token.startsWith('\\Q') ? token.length : 1
      length += last
    } else {
      length += last * (Math.min(Math.max(1, Number(most || least)), LIMITS.text_length) - 1)
    }
  }
  return length
}
