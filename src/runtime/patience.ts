// Time limits that leave no timer behind. AbortSignal.timeout does, and so keeps an object awake.

/** The result of `work`, unless that takes longer than `ms`. Then it throws what `late` makes. */
export async function within<T>(
  ms: number,
  work: Promise<T>,
  late = () => new Error(`No answer came within ${ms} ms.`),
): Promise<T> {
  let timer: ReturnType<typeof setTimeout> | undefined
  const overdue = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(late()), ms)
  })
  try {
    return await Promise.race([work, overdue])
  } finally {
    clearTimeout(timer)
  }
}

/** Runs `work` with a signal that aborts after `ms`. */
export async function abortingAfter<T>(
  ms: number,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const patience = new AbortController()
  const timer = setTimeout(() => patience.abort(), ms)
  try {
    return await work(patience.signal)
  } finally {
    clearTimeout(timer)
  }
}
