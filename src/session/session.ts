import { DurableObject } from 'cloudflare:workers'
import type { Env } from '../env.ts'
import { type Caller, connect, type Endpoint } from '../protocol/rpc.ts'
import { sessionStub } from '../tenant/address.ts'
import { LiveSession } from './live-session.ts'

/** One session. Its calls are decided here one at a time, wherever in the world they come from. */
export class Session extends DurableObject<Env> implements Endpoint {
  live = new LiveSession(this.ctx.storage, this.env)

  constructor(ctx: DurableObjectState, env: Env) {
    super(ctx, env)
    void ctx.blockConcurrencyWhile(() => this.live.restore())
  }

  invoke(method: string, input: string): Promise<string> {
    return this.live.invoke(method, input)
  }

  override async alarm(): Promise<void> {
    try {
      if ((await this.live.keepUp()) !== 'retired') return
      await this.ctx.blockConcurrencyWhile(async () => {
        await this.ctx.storage.deleteAll()
        this.live = new LiveSession(this.ctx.storage, this.env)
      })
    } catch (error) {
      console.error({ event: 'alarm_failed', object: this.ctx.id.name, error: String(error) })
      await this.live.postpone()
    }
  }
}

export function sessionOf(
  env: Env,
  tenant: string,
  session: string,
): Caller<LiveSession['methods']> {
  return connect(() => sessionStub(env, tenant, session))
}
