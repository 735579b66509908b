// Kedge's own Worker, with all that Cloudflare bills for counted, and routes to put a session to sleep.
import app, { Session as RealSession, Tenant as RealTenant } from '../../../src/worker.ts'

const counts = { rowsWritten: 0, rowsRead: 0, objectRequests: 0, r2Writes: 0 }
let cursors = []

function counted(Class) {
  return class extends Class {
    constructor(ctx, env) {
      const { storage } = ctx
      const [exec, setAlarm] = [storage.sql.exec.bind(storage.sql), storage.setAlarm.bind(storage)]
      storage.sql.exec = (...statement) => {
        const cursor = exec(...statement)
        cursors.push(cursor)
        return cursor
      }
      storage.setAlarm = (at) => {
        counts.rowsWritten++
        return setAlarm(at)
      }
      const ARCHIVE = {
        get: (key) => env.ARCHIVE.get(key),
        put(...request) {
          counts.r2Writes++
          return env.ARCHIVE.put(...request)
        },
      }
      super(ctx, { ...env, ARCHIVE })
    }

    invoke(method, input) {
      return billed(super.invoke(method, input))
    }

    alarm() {
      return billed(super.alarm())
    }

    sleep() {
      this.ctx.abort('asked to sleep')
    }

    size() {
      return this.ctx.storage.sql.databaseSize
    }
  }
}

async function billed(work) {
  counts.objectRequests++
  try {
    return await work
  } finally {
    for (const { rowsWritten, rowsRead } of cursors) {
      counts.rowsWritten += rowsWritten
      counts.rowsRead += rowsRead
    }
    cursors = []
  }
}

export const Session = counted(RealSession)
export const Tenant = counted(RealTenant)

export default {
  async fetch(request, env, context) {
    const [, route, id] = new URL(request.url).pathname.split('/')
    const session = () => env.SESSION.getByName(`default/${id}`)
    if (route === 'counts') return Response.json(counts)
    if (route === 'size') return Response.json(await session().size())
    if (route === 'sleep')
      return Response.json(
        await session()
          .sleep()
          .catch(() => null),
      )
    return app.fetch(request, env, context)
  },
}
