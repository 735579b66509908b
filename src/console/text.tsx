/** Characters that draw nothing, pass for a plain space, or reorder their neighbours. */
const UNSEEN = /((?![ \n])[\p{C}\p{Z}\p{Default_Ignorable_Code_Point}\u2800])/u
/** Past this many marks they become plain text, so that a flood of them cannot stall the page. */
const MAX_MARKS = 2000

function codeOf(character: string): string {
  return `U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}`
}

/** Someone else's text, whole, with every unseen character spelt out. */
export function Exact({ text }: { text: string }) {
  const parts = text.split(UNSEEN)
  const rest = parts.splice(MAX_MARKS * 2)
  return (
    <bdi class="exact" dir="ltr">
      {parts.map((part, index) => (index % 2 ? <mark key={index}>{codeOf(part)}</mark> : part))}
      {rest.map((part, index) => (index % 2 ? `‹${codeOf(part)}›` : part)).join('')}
    </bdi>
  )
}

export function Json({ value }: { value: unknown }) {
  return (
    <pre>
      <Exact text={JSON.stringify(value, null, 2)} />
    </pre>
  )
}

export function figure(value: number): string {
  return value.toLocaleString('en', { maximumFractionDigits: 6 })
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${figure(count)} ${count === 1 ? one : many}`
}

const CLOCK = new Intl.DateTimeFormat(undefined, { timeStyle: 'medium', hourCycle: 'h23' })
const DATE = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium' })

/** In the reader's zone, and with its date unless that is today. */
export function Time({ at }: { at: string }) {
  const date = new Date(at)
  const day = DATE.format(date)
  return (
    <time dateTime={at} title={at}>
      {day !== DATE.format(new Date()) && `${day} `}
      {CLOCK.format(date)}
    </time>
  )
}

export function sessionLink(id: string): string {
  return `#/sessions/${encodeURIComponent(id)}`
}
