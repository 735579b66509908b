import { Buffer } from 'node:buffer'
import { describeLimit, LIMITS } from '../protocol/limits.ts'
import { BadLine } from './bad-line.ts'

export type Lines = AsyncIterable<string> | Iterable<string>
type Bytes = AsyncIterable<Uint8Array> | Iterable<Uint8Array>

/**
 * Splits a file into lines without their endings, one line in memory at a time. Blank lines are
 * kept, so that the nth line here is the nth in an editor.
 */
export async function* splitLines(bytes: Bytes): AsyncGenerator<string> {
  let number = 1
  let line = ''
  for await (const text of decode(bytes)) {
    for (const [index, piece] of text.split('\n').entries()) {
      if (index > 0) {
        yield withoutReturn(line)
        number++
        line = ''
      }
      line += piece
      if (line.length > LIMITS.line_length) {
        throw new BadLine(
          number,
          'line_too_long',
          `This line is past ${describeLimit('line_length')}.`,
        )
      }
    }
  }
  if (line !== '') yield withoutReturn(line)
}

function withoutReturn(line: string): string {
  return line.endsWith('\r') ? line.slice(0, -1) : line
}

/** The decoder drops a byte-order mark, and joins a character that two chunks share. */
async function* decode(bytes: Bytes): AsyncGenerator<string> {
  let decoder: InstanceType<typeof TextDecoder> | undefined
  let start = Buffer.alloc(0)
  for await (const chunk of bytes) {
    if (decoder) {
      yield decoder.decode(chunk, { stream: true })
      continue
    }
    start = Buffer.concat([start, chunk])
    if (start.length < 2) continue
    decoder = new TextDecoder(encodingOf(start))
    yield decoder.decode(start, { stream: true })
  }
  yield decoder ? decoder.decode() : start.toString()
}

/** PowerShell's `>` writes UTF-16. JSON starts with ASCII, so a zero byte gives it away too. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le'
  if ((first === 0xfe && second === 0xff) || first === 0) return 'utf-16be'
  return 'utf-8'
}
