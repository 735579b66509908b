import { assistantMessage, functionCall, ScriptedModel } from '@openai/agents/testing'
import { MockLanguageModelV4 } from 'ai/test'
import { FakeToolCallingModel } from 'langchain'

// A developer's own settings must not send the tests' runs to LangSmith.
for (const prefix of ['LANGSMITH', 'LANGCHAIN']) {
  for (const name of ['TRACING', 'TRACING_V2']) process.env[`${prefix}_${name}`] = 'false'
}

const usage = { inputTokens: { total: 1 }, outputTokens: { total: 1 } }
const turn = (part, unified) => ({
  content: [part],
  finishReason: { unified },
  usage,
  warnings: [],
})

/** Each framework's own scripted model. It makes one call, and then says that it is done. */
export const scripted = {
  ai: (toolName, args, toolCallId = 'call_1') =>
    new MockLanguageModelV4({
      doGenerate: [
        turn(
          { type: 'tool-call', toolCallId, toolName, input: JSON.stringify(args) },
          'tool-calls',
        ),
        turn({ type: 'text', text: 'Done.' }, 'stop'),
      ],
    }),
  openai: (name, args, callId = 'call_1') =>
    new ScriptedModel([[functionCall(name, args, { callId })], [assistantMessage('Done.')]]),
  langchain: (name, args, id = 'call_1') =>
    new FakeToolCallingModel({ toolCalls: [[{ name, args, id }], []] }),
}
