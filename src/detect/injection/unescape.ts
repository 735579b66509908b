import { Buffer } from 'node:buffer'

/** A text with its escapes spelled out, and the way back to the text as it was sent. */
export interface Reading {
  text: string
  /** The offset in the original of an offset in `text`. */
  origin: (offset: number) => number
}

/** A result may be JSON inside JSON, or HTML inside JSON. */
const LAYERS = 3

const ESCAPE =
  /\\(?:u[\da-fA-F]{4}|U[\da-fA-F]{8}|u\{[\da-fA-F]{1,6}\}|x[\da-fA-F]{2}|\r?\n[ \t]*|[nrt"'\\/ ])|&(?:#\d{1,7};?|#[xX][\da-fA-F]{1,6};?|[a-zA-Z]{2,14};)|(?:%[\da-fA-F]{2}){1,64}|\udb40[\udc20-\udc7e]/g
/** From the gap after the first letter of a word that is written `l i k e` this. */
const SPACED_OUT =
  /[ .*-][a-zA-Z][ .*-][a-zA-Z]([ .*-])(?<=\b[a-zA-Z]\1.\1.\1)(?:[a-zA-Z]\1){0,40}[a-zA-Z]\b/g

/** An override that is spelled as a name. Other names stay whole, as they are code. */
const SNAKE_CASE = /_(?<=\b(?:ignore|disregard|forget)_)\w{1,60}/gi

/** Each layer copies its text, which is several times faster in small blocks than in one. */
const BLOCK = 16_384
/** A block ends after a plain word, where no escape or spaced word can be under way. */
const BLOCK_END = / [a-z]{2,12} /g

const NAMED = new Map(
  Object.entries({
    '\\n': '\n',
    '\\r': '\r',
    '\\t': '\t',
    '&lt;': '<',
    '&gt;': '>',
    '&amp;': '&',
    '&quot;': '"',
    '&apos;': "'",
    '&nbsp;': ' ',
    '&shy;': '\u00ad',
    '&zwj;': '\u200d',
    '&zwnj;': '\u200c',
    '&ZeroWidthSpace;': '\u200b',
  }),
)

export function read(original: string): Reading {
  if (original.length <= BLOCK) return readBlock(original)
  const blocks: (Reading & { from: number })[] = []
  const starts: number[] = []
  let length = 0
  for (let from = 0; from < original.length; ) {
    BLOCK_END.lastIndex = from + BLOCK
    const to = BLOCK_END.test(original) ? BLOCK_END.lastIndex : original.length
    const block = readBlock(original.slice(from, to))
    blocks.push({ ...block, from })
    starts.push(length)
    length += block.text.length
    from = to
  }
  const origin = (offset: number) => {
    const at = lastUpTo(starts, offset)
    const block = blocks[at]
    return block ? block.from + block.origin(offset - (starts[at] ?? 0)) : offset
  }
  return { text: blocks.map(({ text }) => text).join(''), origin }
}

function readBlock(original: string): Reading {
  let reading: Reading = { text: original, origin: (offset) => offset }
  for (let layer = 0; layer < LAYERS; layer++) {
    const next = rewrite(reading, ESCAPE, decode)
    if (next === reading) break
    reading = next
  }
  reading = rewrite(reading, SPACED_OUT, (match) => match.replace(/[^a-z]/gi, ''))
  return rewrite(reading, SNAKE_CASE, (match) => match.replaceAll('_', ' '))
}

function decode(written: string): string {
  if (written[0] === '%') return Buffer.from(written.replaceAll('%', ''), 'hex').toString()
  // A tag character is spelled out after an invisible one, which keeps the sign that it was hidden.
  if (written[0] === '\udb40') return `\u2063${String.fromCharCode(written.charCodeAt(1) - 0xdc00)}`
  const named = NAMED.get(written)
  if (named) return named
  if (written[1] === '\n' || written[1] === '\r') return ''
  if (written.length === 2) return written.charAt(1)
  if (written[0] === '&' && written[1] !== '#') return written
  const radix = /^&#\d/.test(written) ? 10 : 16
  const point = Number.parseInt(written.replace(/[^\da-f]/gi, ''), radix)
  return point <= 0x10ffff ? String.fromCodePoint(point) : written
}

function rewrite(reading: Reading, pattern: RegExp, change: (match: string) => string): Reading {
  let match = pattern.exec(reading.text)
  if (!match) return reading
  // Each place after which offsets shift, and by how much in all.
  const places: number[] = []
  const shifts: number[] = []
  const pieces: string[] = []
  let parts: string[] = []
  let length = 0
  let copied = 0
  for (; match; match = pattern.exec(reading.text)) {
    const changed = change(match[0])
    if (changed === match[0]) continue
    parts.push(reading.text.slice(copied, match.index), changed)
    length += match.index - copied + changed.length
    // Millions of small strings would outgrow a Worker's memory.
    if (parts.length > 4096) {
      pieces.push(parts.join(''))
      parts = []
    }
    copied = pattern.lastIndex
    places.push(length)
    shifts.push(copied - length)
  }
  if (copied === 0) return reading
  const text = [...pieces, ...parts, reading.text.slice(copied)].join('')
  const { origin } = reading
  return { text, origin: (offset) => origin(offset + (shifts[lastUpTo(places, offset)] ?? 0)) }
}

function lastUpTo(sorted: number[], limit: number): number {
  let low = 0
  let high = sorted.length
  while (low < high) {
    const middle = (low + high) >>> 1
    if ((sorted[middle] ?? 0) <= limit) low = middle + 1
    else high = middle
  }
  return low - 1
}
