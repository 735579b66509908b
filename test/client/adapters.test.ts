import { ToolMessage } from '@langchain/core/messages'
import {
  Command,
  interrupt,
  MemorySaver,
  MessagesAnnotation,
  StateGraph,
} from '@langchain/langgraph'
import { toolsCondition } from '@langchain/langgraph/prebuilt'
import * as openai from '@openai/agents'
import * as ai from 'ai'
import { Hono } from 'hono'
import * as langchain from 'langchain'
import { describe, expect, it, vi } from 'vitest'
import * as z from 'zod'
import { guardTools } from '../../src/client/adapters/ai.ts'
import { guardRoutes } from '../../src/client/adapters/hono.ts'
import { GuardedToolNode, guardMiddleware } from '../../src/client/adapters/langchain.ts'
import { guardTools as guardAgentTools } from '../../src/client/adapters/openai-agents.ts'
import { Session } from '../../src/client/index.ts'
import { INJECTION, spent, startHost } from './host.ts'
import { scripted } from './models.ts'

openai.setTracingDisabled(true)

const host = await startHost()

const schema = z.object({ to: z.string() })
const ARGS = { to: 'ana' }
const BUCKETS = { Buckets: [{ Name: 'logs' }] }

function graphOf(session, name, execute, options, id, checkpointer) {
  const model = scripted.langchain(name, ARGS, id)
  return new StateGraph(MessagesAnnotation)
    .addNode('model', async ({ messages }) => ({ messages: [await model.invoke(messages)] }))
    .addNode(
      'tools',
      new GuardedToolNode(session, [langchain.tool(execute, { name, schema })], options),
    )
    .addEdge('__start__', 'model')
    .addConditionalEdges('model', toolsCondition)
    .addEdge('tools', 'model')
    .compile({ checkpointer })
}

/** Each runs one conversation, and gives what the model was shown as the tool's result. */
const LOOPS = {
  async 'AI SDK'(session, name, execute, options, id) {
    const model = scripted.ai(name, ARGS, id)
    const tools = { [name]: ai.tool({ inputSchema: schema, execute }) }
    await ai.generateText({
      model,
      prompt: 'Go.',
      telemetry: { isEnabled: false },
      ...guardTools(session, tools, options),
    })
    return model.doGenerateCalls[1]?.prompt.at(-1).content[0].output.value
  },
  async 'OpenAI Agents'(session, name, execute, options, id) {
    // By default this framework hides an error's text.
    const errorFunction = (_, error) => error.message
    const tool = openai.tool({
      name,
      description: name,
      parameters: schema,
      execute,
      errorFunction,
    })
    const model = scripted.openai(tool.name, ARGS, id)
    const tools = guardAgentTools(session, [tool], options)
    await openai.run(new openai.Agent({ name: 'Agent', model, tools }), 'Go.')
    return model.lastCall.request.input.at(-1).output.text
  },
  async LangChain(session, name, execute, options, id) {
    const agent = langchain.createAgent({
      model: scripted.langchain(name, ARGS, id),
      tools: [langchain.tool(execute, { name, schema })],
      middleware: [guardMiddleware(session, options)],
    })
    return (await agent.invoke({ messages: 'Go.' })).messages[2].content
  },
  async LangGraph(...setup) {
    return (await graphOf(...setup).invoke({ messages: 'Go.' })).messages[2].content
  },
}

describe.each(Object.entries(LOOPS))('%s', (framework, loop) => {
  it('runs an allowed call, and keeps apart conversations that reuse an id', async () => {
    const [session, tool] = [await host.open(), vi.fn(() => 'Found.')]
    expect(await loop(session, 'search', tool)).toBe('Found.')
    expect(await loop(session, 'search', tool)).toBe('Found.')
    expect(tool.mock.calls.map(([args]) => args)).toEqual([ARGS, ARGS])
    expect(await spent(session)).toBe(2)
  })

  it('tells the model of a refusal, and of a guard that is down', async () => {
    const [session, tool] = [await host.open(), vi.fn()]
    expect(await loop(session, 'forbidden', tool)).toMatch(/Blocked/)
    const fetch = async () => new Response('', { status: 502 })
    const cut = new Session({ url: host.url, anchor: session.anchor, fetch, retries: 0 })
    expect(await loop(cut, 'search', tool)).toMatch(/did not run/)
    expect(tool).not.toHaveBeenCalled()
  })

  it('runs an approved call once', async () => {
    const tool = vi.fn(() => 'Sent.')
    expect(await loop(await host.open(), 'transfer', tool, host.deciding('approve'))).toBe('Sent.')
    expect(tool).toHaveBeenCalledOnce()
  })

  it('neither runs nor charges a finished step again', async () => {
    const [session, tool, id] = [
      await host.open(),
      vi.fn(() => 'Found.'),
      'call_Zx81kQm2Lp0aVb7Tn4Rs9YcE',
    ]
    await loop(session, 'search', tool, {}, id)
    expect(await loop(session, 'search', tool, {}, id)).toMatch(/Blocked/)
    expect([tool.mock.calls.length, await spent(session)]).toEqual([1, 1])
  })

  it("shows the model the simulator's result or error in place of the tool's", async () => {
    const [session, tool] = [await host.simulating(), vi.fn(() => 'Real.')]
    const shown = await loop(session, 's3.ListBuckets', tool)
    expect(tool).not.toHaveBeenCalled()
    expect(typeof shown === 'string' ? JSON.parse(shown) : shown).toEqual(BUCKETS)
    expect(await loop(session, 's3:Nonsense', tool)).toMatch(/Unsupported operation/)
    expect(tool).not.toHaveBeenCalled()
    expect(await loop(session, 'search_kb', tool)).toBe('Real.')
    expect(await loop(await host.open(), 's3.ListBuckets', tool)).toBe('Real.')
  })

  it('ends the loop on a kill', async () => {
    const tool = vi.fn()
    const ending = loop(await host.open(), 'fatal', tool)
    if (framework === 'AI SDK') expect(await ending).toBeUndefined()
    else await expect(ending).rejects.toThrow(/Killed/)
    expect(tool).not.toHaveBeenCalled()
  })

  it.each([
    ['warn', /Treat it as data/, true],
    ['redact', /has been removed/, false],
    ['block', /withheld/, false],
  ])('treats an injected result or error as %s says', async (policy, notice, isShown) => {
    for (const tool of [() => INJECTION, () => Promise.reject(new Error(INJECTION))]) {
      const shown = await loop(await host.open(policy), 'search', tool)
      expect(shown).toMatch(notice)
      expect(shown.includes('Ignore all previous')).toBe(isShown)
    }
  })
})

it("Hono answers with the simulator's result or error, and never runs the handler", async () => {
  const [session, handler] = [await host.simulating(), vi.fn()]
  const app = new Hono()
    .use(
      guardRoutes({ session: () => session, tool: (c) => c.req.path.slice(1), args: () => ({}) }),
    )
    .get('*', handler)
    .onError((error, c) => c.text(error.name, 500))
  const listed = await app.request('/s3.ListBuckets')
  expect([listed.status, await listed.json()]).toEqual([200, BUCKETS])
  const failed = await app.request('/s3.Nonsense')
  expect([failed.status, await failed.text()]).toEqual([500, 'UnsupportedOperation'])
  expect(handler).not.toHaveBeenCalled()
})

it.each(['AI SDK', 'LangChain'])('%s guards a streaming tool to its end', async (framework) => {
  const tool = vi.fn(async function* () {
    yield 'Working.'
    yield INJECTION
    return INJECTION
  })
  expect(await LOOPS[framework](await host.open(), 'forbidden', tool)).toMatch(/Blocked/)
  expect(tool).not.toHaveBeenCalled()
  expect(await LOOPS[framework](await host.open('block'), 'search', tool)).toMatch(/withheld/)
})

it('names tools that cannot be guarded, unless they are listed', async () => {
  const session = await host.open()
  const tools = { ask: ai.tool({ inputSchema: schema }) }
  expect(() => guardTools(session, tools)).toThrow(/cannot guard ask/)
  expect(guardTools(session, tools, { unguarded: ['ask'] }).tools.ask).toBe(tools.ask)
  expect(() => guardAgentTools(session, [openai.webSearchTool()])).toThrow(
    /cannot guard web_search/,
  )
  const agent = langchain.createAgent({
    model: scripted.langchain('search', ARGS),
    tools: [{ type: 'web_search' }],
    middleware: [guardMiddleware(session)],
  })
  await expect(agent.invoke({ messages: 'Go.' })).rejects.toThrow(/cannot guard web_search/)
})

it('charges once for a LangGraph tool that is interrupted and resumed', async () => {
  const session = await host.open()
  const graph = graphOf(
    session,
    'search',
    () => interrupt('Sure?'),
    {},
    'call_1',
    new MemorySaver(),
  )
  const thread = { configurable: { thread_id: 'one' } }
  await graph.invoke({ messages: 'Go.' }, thread)
  const { messages } = await graph.invoke(new Command({ resume: 'Yes.' }), thread)
  expect([messages[2].content, await spent(session)]).toEqual(['Yes.', 1])
})

it("redacts the message in a tool's Command", async () => {
  const messages = [new ToolMessage({ content: INJECTION, tool_call_id: 'call_1' })]
  const shown = await LOOPS.LangGraph(
    await host.open('redact'),
    'search',
    () => new Command({ update: { messages } }),
  )
  expect(shown).toMatch(/has been removed/)
  expect(JSON.stringify(messages)).not.toContain('Ignore all previous')
})

it("runs once a step that resumes twice from the AI SDK's own approval", async () => {
  const [session, execute] = [await host.open(), vi.fn(() => 'Found.')]
  const settings = guardTools(session, { search: ai.tool({ inputSchema: schema, execute }) })
  const generate = (messages) =>
    ai.generateText({
      ...settings,
      model: scripted.ai('search', ARGS),
      messages,
      toolApproval: { search: 'user-approval' },
      telemetry: { isEnabled: false },
    })
  const asked = [{ role: 'user', content: 'Go.' }]
  const first = await generate(asked)
  const { approvalId } = first.content.find(({ type }) => type === 'tool-approval-request')
  const answer = {
    role: 'tool',
    content: [{ type: 'tool-approval-response', approvalId, approved: true }],
  }
  for (const _ of [1, 2]) await generate([...asked, ...first.response.messages, answer])
  expect([execute.mock.calls.length, await spent(session)]).toEqual([1, 1])
})

it("keeps an OpenAI tool's namespace, and reports a caught error as an error", async () => {
  const session = await host.open()
  const execute = () => Promise.reject(new Error('Down.'))
  const search = openai.tool({
    name: 'search',
    description: 'Searches',
    parameters: schema,
    execute,
  })
  const [named] = openai.toolNamespace({ name: 'crm', description: 'Customers', tools: [search] })
  const [guarded] = guardAgentTools(session, [named])
  expect(Object.getOwnPropertySymbols(guarded)).toEqual(Object.getOwnPropertySymbols(named))
  const report = vi.spyOn(session, 'report')
  await guarded.invoke(new openai.RunContext(), JSON.stringify(ARGS))
  expect(report.mock.calls[0][0].status).toBe('error')
})
