import { expect, it, vi } from 'vitest'
import { Agenda } from '../../src/tenant/agenda.ts'

function agendaOf(chores) {
  const storage = {
    at: null,
    getAlarm: async () => storage.at,
    setAlarm: async (at) => void Object.assign(storage, { at }),
    deleteAlarm: () => storage.setAlarm(null),
  }
  const report = vi.fn()
  return { storage, report, agenda: new Agenda(storage, chores, report) }
}

function choreAt(due) {
  const chore = {
    due,
    dueAt: () => chore.due,
    run: vi.fn(async () => Object.assign(chore, { due: Infinity })),
  }
  return chore
}

it('runs what is due, wakes for what comes next, and then sets no alarm', async () => {
  const now = Date.now()
  const [first, second] = [choreAt(now + 60_000), choreAt(now + 120_000)]
  const { storage, agenda } = agendaOf({ first, second })
  await agenda.arm(now)
  expect(storage.at).toBe(now + 60_000)
  await agenda.run(storage.at)
  expect([storage.at, second.run.mock.calls]).toEqual([now + 120_000, []])
  await agenda.run(storage.at)
  expect(storage.at).toBeNull()
})

it.each(['run', 'dueAt'])(
  'rests a chore whose %s throws, and goes on with the rest',
  async (part) => {
    const now = Date.now()
    const error = new Error('broken')
    const [broken, sound] = [choreAt(now), choreAt(now)]
    broken[part] = () => {
      throw error
    }
    const { storage, report, agenda } = agendaOf({ broken, sound })
    await agenda.run(now)
    expect(sound.run).toHaveBeenCalledOnce()
    expect(report).toHaveBeenCalledWith('broken', error)
    expect(storage.at).toBeGreaterThanOrEqual(now + 30_000)
  },
)
