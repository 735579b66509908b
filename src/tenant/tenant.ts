import { DurableObject } from 'cloudflare:workers'
import type { Env } from '../env.ts'
import { answer, type Caller, connect, type Endpoint } from '../protocol/rpc.ts'
import type { Statement } from '../protocol/usage.ts'
import { sessionStub } from './address.ts'
import { Agenda, type Chore } from './agenda.ts'
import { Database } from './database.ts'
import { admitAnchor, listIssuers, removeIssuer, storeIssuer } from './issuers.ts'
import { countRequest, countSession, createKey, findKey, listKeys, revokeKey } from './keys.ts'
import { leaseOf, settle } from './ledger.ts'
import { describeError, log } from './log.ts'
import { within } from './patience.ts'
import { findPolicy, listPolicies, storePolicy } from './policies.ts'
import { enlist, found, listTenants, requireFounded } from './registry.ts'
import { TENANT_MIGRATIONS } from './schema.ts'
import { findSessions, indexSession, retiredView, retireSession } from './session-index.ts'
import { readSettings, writeSettings } from './settings.ts'
import { type Inquiry, Treasury } from './treasury.ts'
import {
  findUpstream,
  listUpstreams,
  readNote,
  removeUpstream,
  storeUpstream,
  writeNotes,
} from './upstreams.ts'

/** The part of a session's methods that its tenant calls. */
type Lessee = { statement(inquiry: Inquiry): Statement }

/** A recall holds up the tenant's other leases, so a silent session is passed over. */
const INQUIRY_PATIENCE_MS = 5000

/** What a tenant can be asked, and what it does by itself. */
function workOn(db: Database, env: Env, tenant: string) {
  const treasury = new Treasury(db, (session, inquiry) => {
    const lessee = connect<Lessee>(() => sessionStub(env, tenant, session))
    return within(INQUIRY_PATIENCE_MS, lessee('statement', inquiry))
  })
  const bound =
    <Input, Output>(method: (db: Database, input: Input, now: number) => Output) =>
    (input: Input) =>
      method(db, input, Date.now())
  const chores: Record<string, Chore> = {}
  const methods = {
    storePolicy: bound(storePolicy),
    findPolicy: bound(findPolicy),
    listPolicies: bound(listPolicies),
    storeIssuer: bound(storeIssuer),
    listIssuers: bound(listIssuers),
    removeIssuer: bound(removeIssuer),
    admitAnchor: bound(admitAnchor),
    createKey: bound(createKey),
    findKey: bound(findKey),
    listKeys: bound(listKeys),
    revokeKey: bound(revokeKey),
    countSession: bound(countSession),
    indexSession: bound(indexSession),
    findSessions: bound(findSessions),
    storeUpstream: bound(storeUpstream),
    findUpstream: bound(findUpstream),
    listUpstreams: bound(listUpstreams),
    removeUpstream: bound(removeUpstream),
    readNote: bound(readNote),
    writeNotes: bound(writeNotes),
    retireSession: bound(retireSession),
    retiredView: bound(retiredView),
    countRequest: bound(countRequest),
    readSettings: bound(readSettings),
    writeSettings: bound(writeSettings),
    found: bound(found),
    requireFounded: bound(requireFounded),
    enlist: bound(enlist),
    listTenants: bound(listTenants),
    lease: treasury.lease.bind(treasury),
    grant: treasury.grant.bind(treasury),
    usage: treasury.usage.bind(treasury),
    spend: () => treasury.spend(Date.now()),
    /** Gives all that the session has been granted. */
    settle(statement: Statement): number {
      settle(db, statement)
      return leaseOf(db, statement.session).granted
    },
  }
  return { methods, chores }
}

/** One tenant's keys, policies, credits and index of sessions. An ordinary check never comes here. */
export class Tenant extends DurableObject<Env> implements Endpoint {
  readonly #name = this.ctx.id.name ?? ''
  readonly #work = workOn(new Database(this.ctx.storage, TENANT_MIGRATIONS), this.env, this.#name)
  readonly #agenda = new Agenda(this.ctx.storage, this.#work.chores, (chore, error) => {
    log(this.env, 'error', 'chore_failed', {
      tenant: this.#name,
      chore,
      error: describeError(error),
    })
  })

  async invoke(method: string, input: string): Promise<string> {
    try {
      return await answer(this.#work.methods, method, input)
    } finally {
      await this.#agenda.arm(Date.now())
    }
  }

  override alarm(): Promise<void> {
    return this.#agenda.run(Date.now())
  }
}

export function tenantOf(env: Env, tenant: string): Caller<ReturnType<typeof workOn>['methods']> {
  return connect(() => env.TENANT.getByName(tenant))
}
