import { KedgeError } from './errors.ts'

type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be'

export const ENCODING_CURE = 'Save the file as UTF-8.'

/** Decodes UTF-8 or UTF-16, with or without a byte-order mark, and removes the mark. */
export function decodeText(bytes: Uint8Array): string {
  const { text, lossy } = decodeLeniently(bytes)
  if (!lossy) return text
  throw new KedgeError(
    'invalid_request',
    `Line ${firstBadLine(bytes)} is neither UTF-8 nor UTF-16. ${ENCODING_CURE}`,
  )
}

/** As `decodeText`, but bytes that cannot be decoded become U+FFFD and make the result `lossy`. */
export function decodeLeniently(bytes: Uint8Array): { text: string; lossy: boolean } {
  const encoding = encodingOf(bytes)
  const text = decodeExactly(bytes, encoding)
  return { text: text ?? new TextDecoder(encoding).decode(bytes), lossy: text === undefined }
}

const strictDecoders: { [Name in Encoding]?: InstanceType<typeof TextDecoder> } = {}

function decodeExactly(bytes: Uint8Array, encoding: Encoding): string | undefined {
  try {
    strictDecoders[encoding] ??= new TextDecoder(encoding, { fatal: true, ignoreBOM: false })
    return strictDecoders[encoding].decode(bytes)
  } catch {
    // One that has failed may still hold a part of its input.
    strictDecoders[encoding] = undefined
    return undefined
  }
}

function encodingOf(bytes: Uint8Array): Encoding {
  const [first, second] = bytes
  if (first === 0xff && second === 0xfe) return 'utf-16le'
  if (first === 0xfe && second === 0xff) return 'utf-16be'
  if (!bytes.includes(0)) return 'utf-8'

  // Without a mark, UTF-16 shows in the zero half of each ASCII character. It takes a fair share
  // of them, so that a stray NUL does not turn a UTF-8 file into nonsense.
  let lead = 0
  for (let index = 0; index + 1 < bytes.length; index += 2) {
    lead += Number(bytes[index + 1] === 0) - Number(bytes[index] === 0)
  }
  if (Math.abs(lead) <= bytes.length / 32) return 'utf-8'
  return lead > 0 ? 'utf-16le' : 'utf-16be'
}

const NEWLINE: Record<Encoding, number[]> = {
  'utf-8': [0x0a],
  'utf-16le': [0x0a, 0],
  'utf-16be': [0, 0x0a],
}

/** Decodes line by line, since an earlier U+FFFD may be one that the text really holds. */
function firstBadLine(bytes: Uint8Array): number {
  const encoding = encodingOf(bytes)
  const newline = NEWLINE[encoding]
  let line = 1
  let start = 0
  for (let index = 0; index < bytes.length; index += newline.length) {
    if (!newline.every((byte, half) => bytes[index + half] === byte)) continue
    if (decodeExactly(bytes.subarray(start, index), encoding) === undefined) break
    start = index + newline.length
    line++
  }
  return line
}
