import type { TaskModel } from '../client/task/model.ts'
import { type Command, fixCommand, runCommand } from './subprocess.ts'

export interface CommandModelOptions extends Command {
  /** The prompt is the program's input by default, or else its last argument. */
  prompt?: 'stdin' | 'argument'
}

/** A program as the model of `runTask`. What it prints is its reply. */
export function commandModel(options: CommandModelOptions): TaskModel {
  const { prompt: via = 'stdin' } = options
  if (via !== 'stdin' && via !== 'argument')
    throw new TypeError('prompt must be stdin or argument.')
  const fixed = fixCommand(options)
  // A prompt starts with our own words, so no program can take it for an option.
  return async ({ prompt, signal }) => {
    const { code, stdout } = await (via === 'stdin'
      ? runCommand(fixed, signal, prompt)
      : runCommand({ ...fixed, args: [...fixed.args, prompt] }, signal))
    if (code !== 0) throw new Error(`${fixed.command} ended with ${code ?? 'a signal'}.`)
    return stdout
  }
}
