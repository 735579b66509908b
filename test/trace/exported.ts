import { parseInput } from '../../src/protocol/parse.ts'
import { exportTrace } from '../../src/trace/export.ts'
import { traceQuerySchema } from '../../src/trace/filter.ts'
import { fileOf, parseLines, sealed, streamOf, textOf } from './sample.ts'

export const queryOf = (search) =>
  parseInput(traceQuerySchema, Object.fromEntries(new URLSearchParams(search)))

export const exported = (search, lines = sealed) =>
  textOf(exportTrace(streamOf(lines), queryOf(search)).chunks)

export const entries = parseLines(fileOf(sealed)).filter(({ type }) => type !== 'checkpoint')
