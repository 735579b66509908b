import * as z from 'zod'
import { sessionViewSchema } from '../../protocol/session.ts'
import { archivePrefix } from '../../session/archive.ts'
import type { Page } from '../../session/pages.ts'
import { exportTrace } from '../../trace/export.ts'
import { traceQuerySchema } from '../../trace/filter.ts'
import { HOST, READER } from '../access.ts'
import { sessionIdInPath, sessionInPath } from '../reaching.ts'
import { route } from '../route.ts'

const NDJSON = 'application/x-ndjson'

export const traceRoutes = [
  route(
    {
      method: 'GET',
      path: '/v1/sessions/:id/trace',
      summary: "Stream a session's trace, filtered and in any format",
      access: READER,
      query: traceQuerySchema,
      gives: [NDJSON, 'application/json', 'text/csv'],
    },
    async ({ c, caller, query }) => {
      const session = sessionInPath(c, caller)
      // The first page is read before the status is sent, so that an unknown session is a 404.
      const first = await session('page', { after: 0 })
      const lines = linesFrom(first, ({ after, until }) => session('page', { after, until }))
      const { contentType, chunks } = exportTrace(lines, query)
      return c.body(streamOf(encoded(chunks)), 200, { 'content-type': contentType })
    },
  ),

  route(
    {
      method: 'GET',
      path: '/v1/sessions/:id/archive',
      summary: "Stream a session's signed segments as R2 holds them",
      access: READER,
      gives: [NDJSON],
    },
    async ({ c, caller }) => {
      const keys = await keysUnder(c.env.ARCHIVE, archivePrefix(caller.tenant, sessionIdInPath(c)))
      if (keys.length === 0) await sessionInPath(c, caller)('page', { after: 0, until: 0 })
      return c.body(streamOf(concatenated(c.env.ARCHIVE, keys)), 200, { 'content-type': NDJSON })
    },
  ),

  route(
    {
      method: 'POST',
      path: '/v1/sessions/:id/checkpoint',
      summary: 'Sign and archive the entries that R2 does not have yet',
      access: HOST,
      body: z.strictObject({}),
      reply: sessionViewSchema,
    },
    ({ c, caller }) => sessionInPath(c, caller)('flush', undefined),
  ),
]

async function* linesFrom(first: Page, next: (page: Page) => Promise<Page>) {
  let page = first
  yield* page.lines
  while (page.after < page.until) {
    page = await next(page)
    yield* page.lines
  }
}

async function* encoded(chunks: AsyncIterable<string>) {
  const encoder = new TextEncoder()
  for await (const chunk of chunks) yield encoder.encode(chunk)
}

async function keysUnder(bucket: R2Bucket, prefix: string): Promise<string[]> {
  const keys: string[] = []
  for (let cursor: string | undefined; ; ) {
    const listed = await bucket.list({ prefix, cursor })
    keys.push(...listed.objects.map(({ key }) => key))
    if (!listed.truncated) return keys
    cursor = listed.cursor
  }
}

async function* concatenated(bucket: R2Bucket, keys: string[]) {
  for (const key of keys) {
    const segment = await bucket.get(key)
    if (!segment) throw new Error(`The segment ${key} went missing while it was being read.`)
    yield* segment.body
  }
}

/** Pulls a chunk only when the client has taken the last, so a slow reader costs no memory. */
function streamOf(chunks: AsyncGenerator<Uint8Array, void>): ReadableStream<Uint8Array> {
  return new ReadableStream({
    async pull(controller) {
      const next = await chunks.next()
      if (next.done) controller.close()
      else controller.enqueue(next.value)
    },
    async cancel() {
      await chunks.return()
    },
  })
}
