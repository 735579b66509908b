import { join } from 'node:path'
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest'
import { openLog } from '../../../src/cli/traces/file.ts'
import { wantsProgress, withProgress } from '../../../src/cli/traces/progress.ts'
import { fetchArchive, fetchTrace } from '../../../src/cli/traces/source.ts'
import { scratch } from '../harness.ts'

const ERASE = '\r\x1b[K'
let screen = ''
const frames = () => screen.split(ERASE).slice(1)

function useTerminals({ stderr = true, stdout = false, columns = 80, TERM = 'xterm' } = {}) {
  const write = (text) => {
    screen += text
  }
  vi.spyOn(process, 'stderr', 'get').mockReturnValue({ isTTY: stderr, columns, write })
  vi.spyOn(process, 'stdout', 'get').mockReturnValue({ isTTY: stdout })
  vi.stubEnv('TERM', TERM)
}

beforeEach(() => {
  screen = ''
  vi.useFakeTimers({ toFake: ['Date'] })
  useTerminals()
})
afterEach(() => {
  vi.useRealTimers()
  vi.restoreAllMocks()
  vi.unstubAllEnvs()
})

async function* arriving(lines, ms) {
  for (let line = 0; line < lines; line++) {
    vi.advanceTimersByTime(ms)
    yield Buffer.from('{}\n')
  }
}

async function read(chunks, ms = 0) {
  let text = ''
  for await (const chunk of chunks) {
    text += chunk
    vi.advanceTimersByTime(ms)
  }
  return text
}

it.each([
  ['into a pipe', {}, { streams: true }, true],
  ['before an answer on the terminal', { stdout: true }, { streams: false }, true],
  ['among lines on the terminal', { stdout: true }, { streams: true }, false],
  ['under --json', {}, { json: true, streams: false }, false],
  ['in a log', { stderr: false }, { streams: false }, false],
  ['on a dumb terminal', { TERM: 'dumb' }, { streams: false }, false],
])('decides whether to draw %s', (_, terminals, command, wanted) => {
  useTerminals(terminals)
  expect(wantsProgress(command)).toBe(wanted)
})

it('draws after a delay, ten times a second, and erases itself', async () => {
  expect(await read(withProgress(arriving(80, 10), 'lines', 100))).toBe('{}\n'.repeat(80))
  expect(frames()).toEqual([
    '[############------------]  50%  50 lines',
    '[##############----------]  60%  60 lines',
    '[################--------]  70%  70 lines',
    '[###################-----]  80%  80 lines',
    '',
  ])
})

it.each([
  ['a short trace', 40, 10, 0],
  ['a pager', 5, 1, 2000],
])('draws nothing for %s', async (_, lines, arrival, reading) => {
  await read(withProgress(arriving(lines, arrival), 'lines'), reading)
  expect(screen).toBe('')
})

it('stays within the terminal, and within its total', async () => {
  useTerminals({ columns: 32 })
  await read(withProgress(arriving(2, 300), 'lines', 1))
  expect(frames()).toEqual(['[########################] 100%', ''])
})

it('is erased when the source fails, and when the reader stops', async () => {
  async function* cut() {
    yield* arriving(1, 500)
    throw new Error('Cut off.')
  }
  await expect(read(withProgress(cut(), 'lines'))).rejects.toThrow('Cut off.')
  for await (const _ of withProgress(arriving(Infinity, 500), 'lines')) break
  expect(frames()).toEqual(['1 line', '', '1 line', ''])
})

it('measures a file against its size', async () => {
  const folder = scratch({ trace: `${'x'.repeat(1023)}\n`.repeat(1024) })
  await read((await openLog(join(folder, 'trace'), true)).lines, 1)
  expect(frames()[0]).toBe('[#############-----------]  56%  0.6 MB')
})

describe('a session', () => {
  const head = async () => ({ head: { seq: 4 } })
  const QUARTER = '[######------------------]  25%  1 line'

  it.each([
    ['whole', (session) => fetchTrace(session, { format: 'csv' }), head, QUARTER],
    ['archived', fetchArchive, head, QUARTER],
    ['filtered', (session) => fetchTrace(session, { tool: 'search' }), head, '1 line'],
    ['in a format of checks', (it) => fetchTrace(it, { format: 'envelope' }), head, '1 line'],
    ['not to be viewed', fetchArchive, () => Promise.reject(new Error('Broken.')), '1 line'],
  ])('shows what is known of it when %s', async (_, fetch, json, frame) => {
    const guard = { json, stream: async () => arriving(1, 500) }
    await read(await fetch({ guard, path: '/v1/sessions/run', progress: true }))
    expect(frames()).toEqual([frame, ''])
  })
})
