import type { Row } from '../rows.ts'
import type { Writer } from '../writer.ts'

/** Each entry as it is stored. */
export function ndjsonWriter(): Writer<Row> {
  return { write: ({ text }) => `${text}\n` }
}
