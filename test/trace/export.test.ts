import { describe, expect, it } from 'vitest'
import { exportTrace } from '../../src/trace/export.ts'
import { entries, exported, queryOf } from './exported.ts'
import { collect, fileOf, sealed } from './sample.ts'

describe('streaming', () => {
  it('batches lines, and reads no further than it must', async () => {
    let read = 0
    async function* many() {
      for (read = 1; read <= 1000; read++) yield sealed[1]
    }
    const sizes = (await collect(exportTrace(many(), queryOf('')).chunks)).map((c) => c.length)
    expect(sizes.length).toBeLessThan(10)
    expect(Math.max(...sizes)).toBeLessThan(70_000)

    await collect(exportTrace(many(), queryOf('format=json&limit=3')).chunks)
    expect(read).toBe(3)
  })

  it('stops at a line that is no entry', async () => {
    await expect(exported('format=json', sealed.with(4, '{}'))).rejects.toMatchObject({ line: 5 })
  })
})

describe('ndjson and json', () => {
  it('pass an unfiltered trace through byte for byte', async () => {
    expect(await exported('')).toBe(fileOf(sealed))
  })

  it('give one array without checkpoints, also when nothing matches', async () => {
    expect(JSON.parse(await exported('format=json'))).toEqual(entries)
    expect(JSON.parse(await exported('format=json&tool=none'))).toEqual([])
  })
})
