import { foldHost, isAscii } from '../fold.ts'
import { type Network, parseNetwork } from './addresses.ts'
import { createSieve, type Sieve } from './sieve.ts'

/** Listed hosts, ready to be looked up. Each maps back to its entry as that was written. */
export interface HostList {
  entries: string[]
  names: Map<string, string>
  /** Each pattern as the pieces between its stars. */
  wildcards: { pieces: string[]; entry: string }[]
  networks: (Network & { entry: string })[]
  /** The length of the longest name. */
  longest: number
  hasInternational: boolean
  sieve: Sieve
}

/** The most that DNS allows, with room for the accents that folding sets apart. */
const LONGEST_NAME = 512

export function compileHosts(written: readonly string[]): HostList {
  // The first spelling of a host stands for them all, so that one host gives one finding.
  const hosts = new Map<string, string>()
  for (const entry of written) {
    const host = hostOf(entry)
    if (host !== '' && !hosts.has(host)) hosts.set(host, entry)
  }

  const names = new Map<string, string>()
  const wildcards: HostList['wildcards'] = []
  const networks: HostList['networks'] = []
  for (const [host, entry] of hosts) {
    const network = parseNetwork(host)
    if (network) networks.push({ ...network, entry })
    else if (host.includes('*')) wildcards.push({ pieces: host.split('*'), entry })
    else names.set(host, entry)
  }

  const hasInternational = [...hosts.keys()].some((host) => host.includes('xn--'))
  return {
    entries: [...hosts.values()],
    names,
    wildcards,
    networks,
    longest: [...names.keys()].reduce((most, name) => Math.max(most, name.length), 0),
    hasInternational,
    // An address or an international name has spellings with no letters in common.
    sieve:
      networks.length > 0 || hasInternational
        ? () => true
        : createSieve([...hosts.keys()].map(fixedPart)),
  }
}

/** The entries that cover a name: its own, those of its parent domains, and wildcards. */
export function entriesCovering(list: HostList, spelling: string): string[] {
  const ascii = list.hasInternational ? toPunycode(spelling) : spelling
  const found: string[] = []
  for (const name of new Set([ascii, withoutClusterDomain(ascii)])) {
    for (let start = Math.max(0, name.length - list.longest); start < name.length; start++) {
      const entry = (start === 0 || name[start - 1] === '.') && list.names.get(name.slice(start))
      if (entry) found.push(entry)
    }
    for (const { pieces, entry } of list.wildcards) {
      if (fitsWildcard(name, pieces)) found.push(entry)
    }
  }
  return found
}

/** People list URLs as well as hosts. Left as it is, such an entry would never match. */
function hostOf(entry: string): string {
  const folded = foldHost(entry).trim()
  if (parseNetwork(folded)) return folded
  const authority = folded.replace(/^(?:[a-z][\w+.-]*:)?\/\//, '').replace(/[/?#].*/s, '')
  const host = authority.slice(authority.lastIndexOf('@') + 1)
  const ipv6 = /^\[(.*)\]/.exec(host)?.[1]
  return ipv6 ?? withoutClusterDomain(toPunycode(host.replace(/:.*/s, '').replace(/^\.|\.$/g, '')))
}

function toPunycode(name: string): string {
  if (isAscii(name)) return name
  const labels = name.slice(-LONGEST_NAME).split('.')
  return labels
    .map((label) => {
      const url = `http://${label}.test`
      if (isAscii(label) || !URL.canParse(url)) return label
      return new URL(url).hostname.slice(0, -'.test'.length)
    })
    .join('.')
}

/** Kubernetes gives every service both names. */
function withoutClusterDomain(name: string): string {
  return name.endsWith('.svc.cluster.local') ? name.slice(0, -'.cluster.local'.length) : name
}

/** The longest stretch that every name under an entry must have. */
function fixedPart(host: string): string {
  const pieces = host.replace(/\.svc$/, '').split('*')
  return pieces.reduce((longest, piece) => (piece.length > longest.length ? piece : longest))
}

/** Taking each piece at its first place is enough, so nothing is tried twice. */
function fitsWildcard(name: string, [first = '', ...pieces]: string[]): boolean {
  const last = pieces.pop() ?? ''
  if (!name.endsWith(last)) return false
  // Like a plain entry, a pattern covers the subdomains of what it names.
  const start = first === '' ? 0 : `.${name}`.indexOf(`.${first}`)
  if (start === -1) return false
  let end = start + first.length
  for (const piece of pieces) {
    const at = name.indexOf(piece, end)
    if (at === -1) return false
    end = at + piece.length
  }
  return end <= name.length - last.length
}
