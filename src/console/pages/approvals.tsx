import { useRef, useState } from 'preact/hooks'
import type { Approval } from '../../protocol/approval.ts'
import type { Viewer } from '../../protocol/console.ts'
import { ask } from '../api.ts'
import { useAction, useLoad } from '../hooks.ts'
import { Badge, Button, Empty, Field, Findings, Heading, Loaded, Problem } from '../parts.tsx'
import { may } from '../roles.ts'
import { Exact, figure, Json, sessionLink, Time } from '../text.tsx'

export interface ApprovalPage {
  approvals: Approval[]
  unreachable: string[]
  next_cursor: string | null
}

const whole = ({ id }: Approval) => ask<Approval>('GET', `/v1/approvals/${id}`)

/** Cards are only ever added, and at the end: one that left would put another's Approve in its place. */
export function Approvals({ viewer }: { viewer: Viewer }) {
  const [cursor, setCursor] = useState<string | null>(null)
  const { current: cards } = useRef(new Map<string, Approval>())
  async function load() {
    const page = await ask<ApprovalPage>('GET', `/v1/approvals${cursor ? `?cursor=${cursor}` : ''}`)
    const listed = new Set(page.approvals.map(({ id }) => id))
    const gone = [...cards.values()].filter(
      ({ id, status }) => status === 'pending' && !listed.has(id),
    )
    const fresh = page.approvals
      .filter(({ id }) => !cards.has(id))
      .sort((a, b) => a.requested_at.localeCompare(b.requested_at))
    const wanted = [...fresh.map((one) => (one.abridged ? whole(one) : one)), ...gone.map(whole)]
    // One session that cannot answer must not hide the calls of the others.
    for (const outcome of await Promise.allSettled(wanted)) {
      if (outcome.status === 'fulfilled') cards.set(outcome.value.id, outcome.value)
    }
    const unread = fresh.filter(({ id }) => !cards.has(id)).map(({ session_id }) => session_id)
    return { next: page.next_cursor, silent: [...page.unreachable, ...unread] }
  }
  const inbox = useLoad(`${cursor}`, load, 2000)

  return (
    <>
      <Heading title="Approvals" />
      <Loaded from={inbox}>
        {({ next, silent }) => (
          <>
            {cards.size === 0 && (
              <Empty title="Nothing is waiting">
                When a policy holds a call for a person, it shows here by itself.
              </Empty>
            )}
            {[...cards.values()].map((approval) => (
              <Card key={approval.id} approval={approval} mayDecide={may(viewer, 'approve')} />
            ))}
            <Problem error={silent[0] && `No answer from ${silent.join(', ')}.`} />
            {(next || cursor) && (
              <Button onClick={() => setCursor(next)}>
                {next ? 'Add older sessions' : 'Follow the newest sessions'}
              </Button>
            )}
          </>
        )}
      </Loaded>
    </>
  )
}

const BLANKS = ['[]', '{}', '""', '0']

/** Blank fields go on one quiet line, so that they do not bury what the call does. */
function Call({ call }: Pick<Approval, 'call'>) {
  const fields = Object.entries(call).map(
    ([name, value]) => [name, value, JSON.stringify(value)] as const,
  )
  const filled = fields.filter(([, , json]) => !BLANKS.includes(json))
  const blank = fields.filter(([, , json]) => BLANKS.includes(json))
  return (
    <>
      <Json value={Object.fromEntries(filled.map(([name, value]) => [name, value]))} />
      <small>{blank.map(([name, , json]) => `${name}:\u00A0${json}`).join(' · ')}</small>
    </>
  )
}

function Card({ approval, mayDecide }: { approval: Approval; mayDecide: boolean }) {
  const [comment, setComment] = useState('')
  const [answer, setAnswer] = useState<Approval>()
  const { run, error } = useAction()
  const { id, status, call, session_id, agent, cost, findings } = answer ?? approval
  const decide = (decision: string) =>
    run(async () => {
      const body = { decision, comment: comment || undefined }
      setAnswer(await ask<Approval>('POST', `/v1/approvals/${id}`, body))
    })
  return (
    <article class="card approval">
      <header class="padded">
        <div>
          <h2 class="mono">
            <Exact text={call.tool} />
          </h2>
          <small>
            <a href={sessionLink(session_id)}>
              <Exact text={session_id} />
            </a>
            <Exact text={` · agent ${agent} · costs ${figure(cost)} · expires `} />
            <Time at={approval.expires_at} />
          </small>
        </div>
        <span role="status">
          <Badge is={status} />
        </span>
      </header>
      <div class="pair padded">
        <section class="stack">
          <h3>Why it was held</h3>
          <Findings findings={findings} />
        </section>
        <section class="stack">
          <h3>The exact call</h3>
          <Call call={approval.call} />
        </section>
      </div>
      {mayDecide && (
        <fieldset class="row padded" disabled={status !== 'pending'}>
          <Field label="Comment (optional)" value={comment} onChange={setComment} />
          <Button class="risky" onClick={() => decide('deny')}>
            Deny
          </Button>
          <Button class="primary" onClick={() => decide('approve')}>
            Approve
          </Button>
        </fieldset>
      )}
      <Problem error={error} />
    </article>
  )
}
