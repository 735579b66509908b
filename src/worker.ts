import { createApp } from './edge/app.ts'

export { Session } from './session/session.ts'
export { Tenant } from './tenant/tenant.ts'

export default createApp()
