import type { Status } from '../protocol/session.ts'
import type { Database } from './database.ts'

/** What a tenant knows of a session: enough to find it. The session itself holds the truth. */
export interface SessionSummary {
  status: Status
  /** When its last pending approval expires, or 0 if it has none. */
  pendingUntil: number
}

export interface SessionQuery {
  limit: number
  cursor?: number
  status?: Status
  /** Only sessions that may have an approval pending at this time. */
  pendingAt?: number
}

/** Summaries may come late or twice, so the one from furthest along the trace wins. */
export function indexSession(db: Database, summary: SessionSummary & { id: string; seq: number }) {
  db.write(
    `INSERT INTO sessions (id, seq, status, pending_until) VALUES (?1, ?2, ?3, ?4)
     ON CONFLICT (id) DO UPDATE SET seq = ?2, status = ?3, pending_until = ?4 WHERE seq <= ?2`,
    summary.id,
    summary.seq,
    summary.status,
    summary.pendingUntil,
  )
}

/** Newest first. */
export function findSessions(
  db: Database,
  { limit, cursor, status, pendingAt }: SessionQuery,
): { ids: string[]; nextCursor: string | null } {
  const source =
    pendingAt === undefined
      ? 'sessions WHERE ?4 IS NULL'
      : 'sessions INDEXED BY sessions_pending WHERE pending_until > 0 AND pending_until > ?4'
  const rows = [
    ...db.select<{ position: number; id: string }>(
      `SELECT position, id FROM ${source} AND position < ?1 AND (?2 IS NULL OR status = ?2)
       ORDER BY position DESC LIMIT ?3`,
      cursor ?? Number.MAX_SAFE_INTEGER,
      status ?? null,
      limit + 1,
      pendingAt ?? null,
    ),
  ]
  const page = rows.slice(0, limit)
  const nextCursor = rows.length > limit ? String(page.at(-1)?.position) : null
  return { ids: page.map(({ id }) => id), nextCursor }
}
