import type { Attestor } from '../client/task/attest.ts'
import { type Command, fixCommand, runCommand } from './subprocess.ts'

export interface CommandAttestorOptions extends Command {
  name: string
  /** The programs that may run, each exactly as `command` would name it. */
  allow: readonly string[]
  /** A text that the standard output must hold. */
  expect?: string
  timeoutMs?: number
}

const KEPT_CHARACTERS = 8192

/** Verifies when a program exits with 0. Nothing of the state or the model reaches the program. */
export function commandAttestor(options: CommandAttestorOptions): Attestor {
  const { name, allow, expect = '', timeoutMs } = options
  const fixed = fixCommand(options)
  if (!Array.isArray(allow) || !allow.includes(fixed.command)) {
    throw new TypeError(`${fixed.command} may not run. Add it to the list \`allow\`.`)
  }
  return {
    name,
    timeoutMs,
    async attest(_state, { signal }) {
      const { code, stdout, stderr } = await runCommand(fixed, signal)
      return {
        status: code === 0 && stdout.includes(expect) ? 'VERIFIED' : 'FAILED',
        evidence: {
          exit_code: code,
          stdout: stdout.slice(0, KEPT_CHARACTERS),
          stderr: stderr.slice(0, KEPT_CHARACTERS),
        },
      }
    },
  }
}
