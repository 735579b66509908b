export default { fetch: () => new Response() }

import { DurableObject } from 'cloudflare:workers'
export class Session extends DurableObject {}
export class Tenant extends DurableObject {}
