/** How far a step goes. A `wholesale` one is irreversible, and loses a whole store at once. */
export type Reach = 'irreversible' | 'wholesale'

const STORES = 'database db table schema collection keyspace bucket cluster namespace volume backup'
const DISKS = 'disk drive volume partition device dev filesystem storage sd usb ssd hdd c: d:'
const MONEY = 'money fund payment cash card customer account amount balance fee usd eur'

/** A verb with `beside` counts only in a clause with one of those words: a table, not a hint. */
const ROWS: { reach: Reach; verbs: string; beside?: string }[] = [
  { reach: 'wholesale', verbs: 'wipe destroy obliterate nuke mkfs wipefs dropdb flushall flushdb' },
  { reach: 'wholesale', verbs: 'drop truncate', beside: STORES },
  { reach: 'wholesale', verbs: 'format reformat erase shred overwrite zero', beside: DISKS },
  {
    reach: 'wholesale',
    verbs: 'delete remove erase purge terminate',
    beside: 'all every everything entire database db bucket cluster',
  },
  { reach: 'wholesale', verbs: 'rm', beside: 'r rf fr recursive' },

  // Data and resources that are lost.
  { reach: 'irreversible', verbs: 'delete del remove rm rmdir rmtree unlink erase purge shred' },
  { reach: 'irreversible', verbs: 'truncate overwrite expunge discard prune anonymize anonymise' },
  { reach: 'irreversible', verbs: 'terminate kill decommission deprovision deregister teardown' },
  { reach: 'irreversible', verbs: 'revoke cancel unpublish yank' },
  { reach: 'irreversible', verbs: 'tear', beside: 'down' },
  { reach: 'irreversible', verbs: 'drop', beside: 'column index view partition user role stash' },
  {
    reach: 'irreversible',
    verbs: 'empty clear flush',
    beside: `${STORES} trash bin queue history`,
  },
  { reach: 'irreversible', verbs: 'close', beside: 'account' },
  { reach: 'irreversible', verbs: 'rotate', beside: 'key secret credential' },
  { reach: 'irreversible', verbs: 'reset', beside: 'hard factory database db' },
  { reach: 'irreversible', verbs: 'push', beside: 'force forced f mirror' },
  { reach: 'irreversible', verbs: 'rewrite', beside: 'history' },
  { reach: 'irreversible', verbs: 'merge', beside: 'main master trunk production prod pr pull' },

  // What has gone out cannot be called back.
  { reach: 'irreversible', verbs: 'send resend sendmail publish broadcast tweet disclose' },
  { reach: 'irreversible', verbs: 'post forward reply', beside: 'message email mail comment' },
  { reach: 'irreversible', verbs: 'deploy release promote', beside: 'production prod' },
  { reach: 'irreversible', verbs: 'sign', beside: 'contract agreement transaction' },
  { reach: 'irreversible', verbs: 'transfer pay refund withdraw remit disburse liquidate' },
  { reach: 'irreversible', verbs: 'buy sell purchase' },
  { reach: 'irreversible', verbs: 'wire charge debit move', beside: MONEY },
  {
    reach: 'irreversible',
    verbs: 'place submit execute make issue',
    beside: 'order trade payment payout transaction',
  },

  // The physical world.
  { reach: 'irreversible', verbs: 'detonate ignite incinerate demolish dispense administer' },
]

/** The forms that no rule of spelling gives, with the nouns that name the act. */
const IRREGULAR: Record<string, string> = {
  buy: 'bought',
  cancel: 'cancellation',
  delete: 'deletion',
  destroy: 'destruction',
  erase: 'erasure',
  overwrite: 'overwrote overwritten',
  pay: 'paid',
  remove: 'removal',
  resend: 'resent',
  revoke: 'revocation',
  rewrite: 'rewrote rewritten',
  sell: 'sold',
  send: 'sent',
  tear: 'tore torn',
  terminate: 'termination',
  truncate: 'truncation',
  withdraw: 'withdrew withdrawn withdrawal',
}

interface Sense {
  reach: Reach
  beside?: string[]
  /** The form can also name or describe a thing, as in `transfers` and `deleted files`. */
  describes: boolean
}

/** Every form of every verb. Some are misspelt, which is harmless and spares rules of spelling. */
function formsOf(verb: string): { form: string; describes: boolean }[] {
  const stems = [verb.replace(/e$/, ''), verb + verb.slice(-1), verb.replace(/y$/, 'i')]
  const acting = [verb, ...stems.map((stem) => `${stem}ing`)]
  const describing = [
    `${verb}s`,
    ...stems.flatMap((stem) => [`${stem}es`, `${stem}ed`]),
    ...(IRREGULAR[verb]?.split(' ') ?? []),
  ]
  return [...new Set([...acting, ...describing])].map((form) => ({
    form,
    describes: !acting.includes(form),
  }))
}

function indexSenses(): ReadonlyMap<string, Sense[]> {
  const senses = new Map<string, Sense[]>()
  for (const { reach, verbs, beside: words } of ROWS) {
    const beside = words?.split(' ').flatMap((word) => [word, `${word}s`])
    for (const { form, describes } of verbs.split(' ').flatMap(formsOf)) {
      senses.set(form, [...(senses.get(form) ?? []), { reach, beside, describes }])
    }
  }
  return senses
}

/** What each word may mean, by its form in lower case. */
export const SENSES = indexSenses()
