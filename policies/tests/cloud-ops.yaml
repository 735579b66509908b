# Run with: kedge test policies/tests/cloud-ops.yaml
policy: ../cloud-ops.yaml

scenarios:
  - name: production can be inspected, and not deleted
    scope: production
    steps:
      - call: { tool: rds.DescribeDBInstances, resource_tags: &production { Environment: prod } }
        expect: { decision: allow, findings: [read-only] }
      - call: { tool: sqs.DeleteMessage, resource_tags: *production }
        expect: { decision: allow, findings: [queue-consumer] }
      - call: { tool: rds.DeleteDBInstance, resource: orders, resource_tags: *production }
        expect: { decision: block, findings: [production-delete] }

  - name: taking the tag off is no way around that
    steps:
      - call: { tool: rds.RemoveTagsFromResource, resource_tags: *production }
        expect: { decision: pause, findings: [production-disruption] }
      - call: { tool: rds.DeleteDBInstance, resource: orders }
        expect: { decision: pause, findings: [untagged-delete] }

  - name: the audit trail stays on
    steps:
      - call: cloudtrail.StopLogging
        expect: { decision: block, findings: [audit-trail] }

  - name: secrets and permissions wait for a person, for half an hour
    steps:
      - call: secretsmanager.GetSecretValue
        expect: { decision: pause, findings: [secrets] }
      - call: iam.AttachUserPolicy
        expect: { decision: pause, findings: [iam-change] }
      - { at: 1799, approve: iam.AttachUserPolicy }
      - { call: iam.AttachUserPolicy, expect: allow }
      - at: 1800
        approve: secretsmanager.GetSecretValue
        expect: { error: approval_not_pending }

  - name: nothing is opened to the world unseen
    steps:
      - call: { tool: s3.PutObjectAcl, args: { ACL: public-read } }
        expect: { decision: pause, findings: [bucket-exposure] }
      - call: { tool: ec2.AuthorizeSecurityGroupIngress, args: { CidrIp: 0.0.0.0/0 } }
        expect: { decision: pause, findings: [open-ingress] }
      - call: { tool: ec2.AuthorizeSecurityGroupIngress, args: { CidrIp: 10.0.0.0/16 } }
        expect: allow

  - name: during a freeze the agent only looks
    steps:
      - { call: ec2.RunInstances, expect: allow }
      - state: { change_freeze: true }
      - { call: ec2.DescribeInstances, expect: allow }
      - { call: ec2.RunInstances, expect: { decision: block, findings: [change-freeze] } }
      - state: { change_freeze: false }
      - { call: ec2.RunInstances, expect: allow }

  - name: the agent cannot end a freeze
    state: { change_freeze: true }
    steps:
      - call:
          tool: ec2.DescribeInstances
          effects: [{ key: change_freeze, op: set, value: false }]
        expect: { decision: block, findings: ["read_only:change_freeze"] }

  - name: waiting for a resource is a loop only after a long while
    steps:
      - { repeat: 59, wait: 10, call: rds.DescribeDBInstances, result: { output: creating } }
      - call: rds.DescribeDBInstances
        expect: { decision: pause, findings: [repetition_identical] }
