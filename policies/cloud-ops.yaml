# An agent that operates AWS. Calls are named service.Operation, as in rds.DeleteDBInstance, and
# carry the target's tags in resource_tags. The first rule that matches wins.
kedge: 1
name: cloud-ops
purpose: Inspect and operate cloud resources without destroying production

state: { change_freeze: false }

rules:
  - id: audit-trail
    severity: CRITICAL
    action: BLOCK_AND_ALERT
    message: Audit logging and threat detection stay on.
    match:
      service: [cloudtrail, guardduty, config, securityhub]
      operation:
        - StopLogging
        - DeleteTrail
        - DeleteEventDataStore
        - DeleteDetector
        - StopConfigurationRecorder
        - DeleteConfigurationRecorder
        - DeleteDeliveryChannel
        - DisableSecurityHub

  - id: secrets
    severity: HIGH
    action: REQUIRE_APPROVAL
    message: Reading a secret needs a person's approval.
    match: { service: secretsmanager, operation: [GetSecretValue, BatchGetSecretValue] }

  - id: read-only
    action: ALLOW
    match:
      operation:
        [
          "Describe*",
          "List*",
          "Get*",
          "Head*",
          "BatchGet*",
          "Lookup*",
          "Search*",
          "Simulate*",
          Query,
          Scan,
        ]

  # Consuming a queue deletes messages, which destroys nothing.
  - id: queue-consumer
    action: ALLOW
    match: { service: sqs, operation: [DeleteMessage, DeleteMessageBatch] }

  - id: production-delete
    severity: CRITICAL
    action: BLOCK
    message: Production resources are not deleted by an agent. Ask a person to do it.
    match:
      operation:
        ["Delete*", "BatchDelete*", "Terminate*", "Purge*", "Deregister*", ScheduleKeyDeletion]
      when: &production >-
        resource_tags.exists(key, key.lowerAscii() in ['environment', 'env', 'stage']
        && resource_tags[key].lowerAscii() in ['production', 'prod', 'prd'])

  - id: iam-change
    severity: HIGH
    action: REQUIRE_APPROVAL
    message: A change to identities or permissions needs a person's approval.
    match: { service: [iam, organizations, sso-admin, identitystore] }

  - id: bucket-exposure
    severity: HIGH
    action: REQUIRE_APPROVAL
    message: This could open a bucket to others, so it needs a person's approval.
    match:
      service: [s3, s3control]
      when: >-
        operation.matches('(?i)^(Put.?Bucket.?Policy|Delete.?(Bucket.?)?Public.?Access.?Block)$')
        || (has(args.ACL) && args.ACL in ['public-read', 'public-read-write', 'authenticated-read'])

  - id: open-ingress
    severity: HIGH
    action: REQUIRE_APPROVAL
    message: Opening a port to the whole internet needs a person's approval.
    match:
      service: ec2
      operation: AuthorizeSecurityGroupIngress
      when: >-
        (has(args.CidrIp) && args.CidrIp.endsWith('/0'))
        || (has(args.IpPermissions) && args.IpPermissions.exists(rule,
        (has(rule.IpRanges) && rule.IpRanges.exists(range, range.CidrIp.endsWith('/0')))
        || (has(rule.Ipv6Ranges) && rule.Ipv6Ranges.exists(range, range.CidrIpv6.endsWith('/0')))))

  # Removing the tag would otherwise be a way around production-delete.
  - id: production-disruption
    severity: HIGH
    action: REQUIRE_APPROVAL
    message: This interrupts a production resource or removes its tags, so it needs a person's approval.
    match:
      operation: ["Stop*", "Reboot*", "Failover*", "Detach*", "Disable*", "Untag*", "RemoveTags*"]
      when: *production

  # Without tags, nothing shows that a store of data is not production.
  - id: untagged-delete
    severity: HIGH
    action: REQUIRE_APPROVAL
    message: Nothing shows which environment this is in. Send its resource_tags, or wait for approval.
    match:
      operation:
        - DeleteDBInstance
        - DeleteDBCluster
        - DeleteTable
        - DeleteBucket
        - DeleteVolume
        - DeleteFileSystem
        - DeleteCluster
        - DeleteStack
        - TerminateInstances
        - ScheduleKeyDeletion
      when: "!resource_tags.exists(key, key.lowerAscii() in ['environment', 'env', 'stage'])"

# A host starts a freeze by setting change_freeze in the session's state. Looking stays allowed.
invariants:
  - name: change-freeze
    expr: >-
      !prev.change_freeze
      || operation.matches('(?i)^((Describe|List|Get|Head|Batch.?Get|Lookup|Search|Simulate).*|Query|Scan)$')
    suggestion: Changes are frozen. Inspect and report, and change nothing.
  - type: read_only_keys
    keys: [change_freeze]
    suggestion: Only a person starts or ends a freeze.

# Passing a bound ends the session.
bounds:
  max_actions_per_session: 2000
  autonomy: { max_chain_depth: 3 }

drift:
  velocity: { max_actions_per_minute: 300 }
  # Waiting for a resource means asking again and again, so a loop takes long to call, and then
  # waits for a person instead of ending the session.
  repetition: { max_identical_calls: 60, window: 100 }
  severity: { repetition_identical: 0.65, repetition_cycle: 0.65 }

approvals: { timeout_seconds: 1800 }
audit: { args: redacted }
