import { DurableObject } from 'cloudflare:workers'
import type { Env } from '../env.ts'
import { answer, type Caller, connect, type Endpoint } from '../protocol/rpc.ts'
import { Database } from './database.ts'
import { admitAnchor, listIssuers, removeIssuer, storeIssuer } from './issuers.ts'
import { countSession, createKey, findKey, listKeys, revokeKey } from './keys.ts'
import { findPolicy, listPolicies, storePolicy } from './policies.ts'
import { TENANT_MIGRATIONS } from './schema.ts'
import { findSessions, indexSession } from './session-index.ts'
import {
  findUpstream,
  listUpstreams,
  readNote,
  removeUpstream,
  storeUpstream,
  writeNotes,
} from './upstreams.ts'

function methodsOn(db: Database) {
  const bound =
    <Input, Output>(method: (db: Database, input: Input, now: number) => Output) =>
    (input: Input) =>
      method(db, input, Date.now())
  return {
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
  }
}

/** One tenant's keys, policies, issuers and index of sessions. A check that is allowed never comes here. */
export class Tenant extends DurableObject<Env> implements Endpoint {
  readonly #methods = methodsOn(new Database(this.ctx.storage, TENANT_MIGRATIONS))

  invoke(method: string, input: string): Promise<string> {
    return answer(this.#methods, method, input)
  }
}

export function tenantOf(env: Env, tenant: string): Caller<ReturnType<typeof methodsOn>> {
  return connect(() => env.TENANT.getByName(tenant))
}
