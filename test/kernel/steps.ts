export const on = (key, op, value) => ({ key, op, value })
export const set = (key, value) => on(key, 'set', value)
export const add = (key, value) => on(key, 'increment', value)

export const doing = (...effects) => ({ tool: 'act', effects })
export const calls = (...tools) => tools.map((tool) => ({ tool }))

/** Checks a call of `tool`, and reports its result. */
export function run(session, tool, status = 'ok', output = undefined) {
  return session.report({ seq: session.check({ tool }).seq, status, output })
}

/** How a call ranks as the only candidate. */
export const one = (session, call, options) => session.rank([call], options).candidates[0]
export const order = ({ candidates }) => candidates.map(({ call }) => call.tool)
