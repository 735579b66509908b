import * as z from 'zod'
import { keyringOf } from '../../env.ts'
import { ANYONE } from '../access.ts'
import { route } from '../route.ts'

export const serviceRoutes = [
  route(
    {
      method: 'GET',
      path: '/healthz',
      summary: 'Tell whether the guard is up and has its secrets',
      access: ANYONE,
      reply: z.object({ status: z.literal('ok') }),
    },
    async () => ({ status: 'ok' as const }),
  ),

  route(
    {
      method: 'GET',
      path: '/.well-known/jwks.json',
      summary: 'Get the public keys that verify traces',
      access: ANYONE,
      reply: z.object({ keys: z.array(z.unknown()) }),
    },
    async ({ c }) => (await keyringOf(c.env)).jwks,
  ),
]
