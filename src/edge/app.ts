import { Hono } from 'hono'
import { KedgeError } from '../protocol/errors.ts'
import { consoleRoutes } from './console/routes.ts'
import type { App } from './context.ts'
import { logged } from './logging.ts'
import { answerError } from './problems.ts'
import type { Route } from './route.ts'
import { agentRoutes } from './routes/agent.ts'
import { approvalRoutes } from './routes/approvals.ts'
import { authzenRoutes } from './routes/authzen.ts'
import { creditRoutes, pointingToShop } from './routes/credits.ts'
import { decideRoute } from './routes/decide.ts'
import { hookRoutes } from './routes/hooks.ts'
import { issuerRoutes } from './routes/issuers.ts'
import { keyRoutes } from './routes/keys.ts'
import { mcpRoutes } from './routes/mcp.ts'
import { metricRoutes } from './routes/metrics.ts'
import { policyRoutes } from './routes/policies.ts'
import { rankRoute } from './routes/rank.ts'
import { scanRoute } from './routes/scan.ts'
import { descriptionRoutes, serviceRoutes } from './routes/service.ts'
import { sessionRoutes } from './routes/sessions.ts'
import { signInRoutes } from './routes/sign-in.ts'
import { simulateRoutes } from './routes/simulate.ts'
import { tenantRoutes } from './routes/tenants.ts'
import { traceRoutes } from './routes/traces.ts'
import { upstreamRoutes } from './routes/upstreams.ts'
import { usageRoute } from './routes/usage.ts'
import { webhookRoutes } from './routes/webhooks.ts'

export const ROUTES: Route[] = [
  ...agentRoutes,
  rankRoute,
  ...hookRoutes,
  ...sessionRoutes,
  ...traceRoutes,
  ...approvalRoutes,
  ...simulateRoutes,
  scanRoute,
  decideRoute,
  ...policyRoutes,
  ...issuerRoutes,
  ...keyRoutes,
  ...signInRoutes,
  ...upstreamRoutes,
  ...mcpRoutes,
  ...authzenRoutes,
  ...tenantRoutes,
  usageRoute,
  ...creditRoutes,
  ...webhookRoutes,
  ...metricRoutes,
  ...serviceRoutes,
  ...consoleRoutes,
  ...descriptionRoutes(() => ROUTES),
]

const METHODS = ['GET', 'POST', 'PUT', 'DELETE']

export function createApp(): Hono<App> {
  const app = new Hono<App>()
  for (const { contract, handle } of ROUTES) {
    app.on(contract.method, contract.path, logged(contract.path, pointingToShop(handle)))
  }
  app.notFound(logged(undefined, (c) => Promise.reject(noRoute(app, c.req.path))))
  app.onError(answerError)
  return app
}

function noRoute(app: Hono<App>, path: string): KedgeError {
  const allow = METHODS.filter((method) => app.router.match(method, path)[0].length > 0).join(', ')
  if (allow) return new KedgeError('method_not_allowed', `This route takes ${allow}.`, { allow })
  return new KedgeError('not_found', 'There is no such route. The routes are under /v1.')
}
