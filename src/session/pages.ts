import { checkpointLine } from '../trace/checkpoint.ts'
import type { SessionStore } from './store.ts'

const PAGE_LENGTH = 512 * 1024

export interface Page {
  lines: string[]
  /** Where the next page starts. There is none once this reaches `until`. */
  after: number
  /** The end of the trace when the first page was read, so that an export of a live session ends. */
  until: number
}

/** The stored lines as they are, unchecked: a broken trace is the one that most needs reading. */
export function readPage(store: SessionStore, from: { after: number; until?: number }): Page {
  const until = from.until ?? store.lastSeq()
  const rows = []
  let length = 0
  for (const row of store.lines(from.after, until)) {
    rows.push(row)
    length += row.line.length
    if (length >= PAGE_LENGTH) break
  }
  const after = length >= PAGE_LENGTH ? (rows.at(-1)?.seq ?? until) : until
  const checkpoints = new Map(store.segments(from.after, after).map((s) => [s.last_seq, s.jws]))
  const lines = rows.flatMap(({ seq, line }) => {
    const jws = checkpoints.get(seq)
    return jws === undefined ? [line] : [line, checkpointLine(jws)]
  })
  return { lines, after, until }
}
