// The published types of `kedge/worker`. Generated ones would make every inner module public.
import { DurableObject } from 'cloudflare:workers'

/** Bind it as `SESSION`. */
export declare class Session extends DurableObject {}

/** Bind it as `TENANT`. */
export declare class Tenant extends DurableObject {}

declare const worker: {
  fetch(request: Request, env: object, context?: ExecutionContext): Response | Promise<Response>
}
export default worker
