import { useState } from 'preact/hooks'
import { send } from '../api.ts'
import { Form } from '../controls.tsx'
import { useAction } from '../hooks.ts'
import { Problem } from '../parts.tsx'

async function signIn(key: string): Promise<void> {
  if (!/^[ -~]+$/.test(key)) throw new Error('A key is plain ASCII on one line. Copy it again.')
  await send('POST', '/console/sign-in', undefined, key)
}

/** The demo's way in. Anywhere but on loopback, a link could put a reader in a stranger's tenant. */
export async function signInFromLink(): Promise<void> {
  const [, key] = /^#key=(.+)$/.exec(location.hash) ?? []
  if (!key) return
  history.replaceState(null, '', '#/sessions')
  if (location.hostname === '127.0.0.1') await signIn(key)
}

export function SignIn({ hasEnded }: { hasEnded: boolean }) {
  const [key, setKey] = useState('')
  const { run, error } = useAction()
  const submit = () => run(() => signIn(key.trim()).then(() => location.reload()))
  return (
    <main class="door">
      <Form class="card stack padded" onSubmit={submit}>
        <img src="/console/icon.svg" alt="" width="40" height="40" />
        <h1>Sign in to Kedge</h1>
        <p class="muted">
          {hasEnded
            ? 'Your sign-in has expired, or its key was revoked.'
            : 'See what your agents did, and decide what they may do.'}
        </p>
        <label>
          Key
          <input
            type="password"
            autocomplete="current-password"
            required
            value={key}
            onInput={(event) => setKey(event.currentTarget.value)}
          />
        </label>
        <Problem error={error} />
        <button type="submit" class="primary">
          Sign in
        </button>
        <small>
          With <code>kedge serve</code>, the key is in <code>.kedge/admin-key</code>. Otherwise, ask
          an owner of your team for one.
        </small>
      </Form>
    </main>
  )
}
