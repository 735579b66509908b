// One of several agents, each in its own process. It holds an anchor, and asks its host for the state.
import { once } from 'node:events'
import { runTask, Session } from '../../../src/client/index.ts'

async function ask(question) {
  process.send(question)
  return (await once(process, 'message'))[0]
}

const { url, anchor, target } = await ask('start')
let ran = 0
const result = await runTask(new Session({ url, anchor }), {
  goal: {
    description: 'Lay the bricks',
    test: ({ bricks }) => bricks >= target,
    progress: ({ bricks }) => bricks / target,
  },
  actions: [{ call: { tool: 'lay' }, run: () => `Laid brick ${++ran} of ${process.pid}.` }],
  state: () => ask('state'),
})
process.send({ ...result, ran }, () => process.disconnect())
