import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { afterAll } from 'vitest'

/** npm scripts run on the project's own Node. The command must work on the user's. */
export const NODE = process.env.npm_node_execpath ?? process.execPath
export const BIN = fileURLToPath(new URL('../../dist/kedge.js', import.meta.url))

const root = mkdtempSync(join(tmpdir(), 'kedge-test-'))
const started = []

afterAll(async () => {
  for (const { child } of started) child.kill()
  await Promise.all(started.map(({ ended }) => ended))
  rmSync(root, { recursive: true, force: true })
})

/** A new folder with these files in it. It is removed after the tests of the file. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(root, 'scratch-'))
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true })
    writeFileSync(join(folder, name), content)
  }
  return folder
}

/** Starts the built command, in an empty folder and with none of the developer's own settings. */
export function launch(args, { env = {}, cwd = scratch(), input = '', detached = false } = {}) {
  const child = spawn(NODE, [BIN, ...args], {
    cwd,
    detached,
    env: { PATH: process.env.PATH, ...env },
  })
  const output = { stdout: '', stderr: '' }
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      output[name] += text
    })
  }
  child.stdin.on('error', () => {}).end(input)
  const ended = once(child, 'close').then(([code]) => ({ code, ...output }))

  /** Waits until standard output matches, and fails if the command ends first. */
  const printed = (pattern) =>
    new Promise((resolve, reject) => {
      const look = () => pattern.test(output.stdout) && resolve(output.stdout)
      child.stdout.on('data', look)
      look()
      ended.then((result) => reject(new Error(`kedge ended early: ${JSON.stringify(result)}`)))
    })

  started.push({ child, ended })
  return { child, ended, printed }
}

/** Runs the command to its end, and gives `{code, stdout, stderr}`. */
export function kedge(args, options = {}) {
  return launch(args, options).ended
}

/** Starts `kedge serve`, by default on a free port and a new folder. It stops with the file. */
export async function serve({ data = scratch(), port = 0, args = [], ...options } = {}) {
  const server = launch(['serve', '--json', '--port', `${port}`, '--data', data, ...args], options)
  const ready = JSON.parse(await server.printed(/\n/))
  if (!ready.ok) throw new Error(`kedge serve did not start: ${ready.detail}`)
  const key = options.env?.KEDGE_ADMIN_KEY ?? readFileSync(ready.admin_key_file, 'utf8').trim()

  /** Sends a request, with the admin key unless another token is given. */
  const send = (method, path, body = undefined, token = key) =>
    fetch(ready.url + path, {
      method,
      headers: { authorization: `Bearer ${token}` },
      body: typeof body === 'object' ? JSON.stringify(body) : body,
    })
  const json = async (...request) => (await send(...request)).json()

  return {
    ...server,
    ready,
    url: ready.url,
    data,
    key,
    send,
    json,
    /** Opens a session, by default in the sandbox under support-agent. */
    async open(fields = {}) {
      const body = { policy: 'support-agent', scope: 'sandbox', ...fields }
      const opened = await json('POST', '/v1/sessions', body)
      if (!opened.anchor) throw new Error(`No session: ${JSON.stringify(opened)}`)
      const path = `/v1/sessions/${encodeURIComponent(opened.session_id)}`
      return {
        id: opened.session_id,
        anchor: opened.anchor,
        path,
        check: (call) => json('POST', '/v1/check', call, opened.anchor),
        close: () => json('POST', `${path}/close`),
        archive: async () => (await send('GET', `${path}/archive`)).text(),
      }
    },
    stop(signal = 'SIGTERM') {
      server.child.kill(signal)
      return server.ended
    },
  }
}

/** What a running guard has written in its data folder about itself and its processes. */
export function claimIn(data) {
  const name = readdirSync(join(data, 'run')).find((file) => file.endsWith('.json'))
  return JSON.parse(readFileSync(join(data, 'run', name), 'utf8'))
}
