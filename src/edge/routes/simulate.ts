import * as z from 'zod'
import type { Env } from '../../env.ts'
import { callSchema } from '../../protocol/call.ts'
import { KedgeError } from '../../protocol/errors.ts'
import { requireReachable } from '../../protocol/outbound.ts'
import { sessionViewSchema } from '../../protocol/session.ts'
import {
  type Emulator,
  emulatorSchema,
  emulatorViewSchema,
  seedSchema,
  simulationSchema,
} from '../../protocol/simulation.ts'
import { sessionOf } from '../../session/session.ts'
import { requestOf } from '../../simulate/request.ts'
import { runOnEmulator } from '../../simulate/router.ts'
import { tenantOf } from '../../tenant/tenant.ts'
import { AGENT, HOST, OWNER } from '../access.ts'
import { sessionInPath } from '../reaching.ts'
import { route } from '../route.ts'

/** It is kept among the tenant's notes, which no route lists, and outlives any tenant. */
const NOTE = { key: 'simulator emulator', seconds: 1000 * 366 * 86_400 }

export const simulateRoutes = [
  route(
    {
      method: 'POST',
      path: '/v1/simulate',
      summary: 'Run a call on the model of AWS, or on the emulator',
      access: AGENT,
      body: callSchema,
      reply: simulationSchema,
    },
    async ({ c, caller: holder, body: { tool, args, dry_run } }) => {
      const session = sessionOf(c.env, holder.tenant, holder.session)
      const request = requestOf({ tool, args })
      const emulator = await findEmulator(c.env, holder.tenant)
      if (!request.service || !emulator?.services.includes(request.service.name)) {
        return session('simulate', { holder, tool, args, dry_run })
      }
      requireReachable(emulator.url, c.env)
      await session('admitRehearsal', { holder, tool })
      const simulation = await runOnEmulator(emulator, request, dry_run)
      return session('recordSimulation', { holder, tool, dry_run, simulation })
    },
  ),

  route(
    {
      method: 'POST',
      path: '/v1/sessions/:id/seed',
      summary: "Add to the session's model of AWS",
      access: HOST,
      body: z.strictObject({ seed: seedSchema }),
      reply: sessionViewSchema,
    },
    ({ c, caller, body }) => sessionInPath(c, caller)('seed', { ...body, by: caller.name }),
  ),

  route(
    {
      method: 'PUT',
      path: '/v1/emulator',
      summary: 'Send the simulated calls of some services to an emulator',
      access: OWNER,
      body: emulatorSchema,
      reply: emulatorViewSchema,
    },
    async ({ c, caller, body }) => {
      requireReachable(body.url, c.env)
      await storeEmulator(c.env, caller.tenant, JSON.stringify(body))
      return emulatorViewSchema.parse(body)
    },
  ),

  route(
    {
      method: 'GET',
      path: '/v1/emulator',
      summary: 'Get the emulator, without its credentials',
      access: OWNER,
      reply: emulatorViewSchema,
    },
    async ({ c, caller }) => {
      const emulator = await findEmulator(c.env, caller.tenant)
      if (emulator) return emulatorViewSchema.parse(emulator)
      throw new KedgeError('not_found', 'No emulator is set. Set one with PUT /v1/emulator.')
    },
  ),

  route(
    {
      method: 'DELETE',
      path: '/v1/emulator',
      summary: 'Go back to the built-in model',
      access: OWNER,
      status: 204,
    },
    ({ c, caller }) => storeEmulator(c.env, caller.tenant, null),
  ),
]

async function findEmulator(env: Env, tenant: string): Promise<Emulator | undefined> {
  const stored = await tenantOf(env, tenant)('readNote', { key: NOTE.key, spend: false })
  return stored === undefined ? undefined : JSON.parse(stored)
}

function storeEmulator(env: Env, tenant: string, value: string | null): Promise<void> {
  const { key, seconds } = NOTE
  return tenantOf(env, tenant)('writeNotes', { notes: [{ key, value }], seconds })
}
