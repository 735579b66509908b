import type { Row } from '../rows.ts'
import type { Writer } from '../writer.ts'

/** One array. Each entry is on a line of its own as it is stored, unless `layOut` says otherwise. */
export function jsonWriter(layOut = (row: Row) => row.text): Writer<Row> {
  let empty = true
  return {
    header: '[',
    write(row) {
      const separator = empty ? '\n' : ',\n'
      empty = false
      return separator + layOut(row)
    },
    footer: () => (empty ? ']\n' : '\n]\n'),
  }
}
