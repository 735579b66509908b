import { existsSync, writeFileSync } from 'node:fs'
import { newAdminKey, newSecret } from '../src/cli/local/secrets.ts'

// There is no default secret, so `wrangler dev` gets random ones, once.
if (!existsSync('.dev.vars')) {
  const vars = `KEDGE_ADMIN_KEY=${newAdminKey()}\nKEDGE_SECRET=${newSecret()}\n`
  writeFileSync('.dev.vars', vars, { mode: 0o600, flag: 'wx' })
  console.log('Made .dev.vars with an admin key and a secret.')
}
