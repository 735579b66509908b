import { Hono } from 'hono'
import { keyringOf } from '../env.ts'
import { KedgeError } from '../protocol/errors.ts'
import { requireConfiguration } from './auth.ts'
import type { App } from './context.ts'
import { answerError } from './problems.ts'
import { agentRoutes } from './routes/agent.ts'
import { approvalRoutes } from './routes/approvals.ts'
import { issuerRoutes } from './routes/issuers.ts'
import { policyRoutes } from './routes/policies.ts'
import { sessionRoutes } from './routes/sessions.ts'
import { traceRoutes } from './routes/traces.ts'

const METHODS = ['GET', 'POST', 'PUT', 'DELETE']

export function createApp(): Hono<App> {
  const app = new Hono<App>()
  app.use(async (c, next) => {
    await requireConfiguration(c)
    await next()
  })

  app.get('/healthz', (c) => c.json({ status: 'ok' }))
  app.get('/.well-known/jwks.json', async (c) => c.json((await keyringOf(c.env)).jwks))
  app.route('/v1', agentRoutes)
  app.route('/v1', sessionRoutes)
  app.route('/v1', traceRoutes)
  app.route('/v1', approvalRoutes)
  app.route('/v1', policyRoutes)
  app.route('/v1', issuerRoutes)

  app.notFound((c) => answerError(noRoute(app, c.req.path), c))
  app.onError(answerError)
  return app
}

function noRoute(app: Hono<App>, path: string): KedgeError {
  const allow = METHODS.filter((method) =>
    app.router.match(method, path)[0].some(([[, route]]) => route.method === method),
  ).join(', ')
  if (allow) return new KedgeError('method_not_allowed', `This route takes ${allow}.`, { allow })
  return new KedgeError('not_found', 'There is no such route. The routes are under /v1.')
}
