import cloudOps from '../../policies/cloud-ops.yaml'
import codingAgent from '../../policies/coding-agent.yaml'
import supportAgent from '../../policies/support-agent.yaml'

/** The text of the policies that every tenant has, by name. */
export const SHIPPED_POLICIES: Record<string, string> = {
  'cloud-ops': cloudOps,
  'coding-agent': codingAgent,
  'support-agent': supportAgent,
}
