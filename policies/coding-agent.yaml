# A coding agent that edits and tests freely, and asks before it touches credentials, changes its
# own guard or publishes. It knows the tool names of Claude Code, Codex, Cursor, Gemini CLI and
# OpenHands. These rules catch plain spellings, and are no substitute for a sandbox.
kedge: 1
name: coding-agent
purpose: Edit, build and test the code of one project

rules:
  - id: guard-settings
    action: REQUIRE_APPROVAL
    message: This file configures the agent's own hooks, so a person must approve the change.
    match:
      tool:
        - Write # Claude Code and Cursor
        - Edit
        - MultiEdit
        - StrReplace
        - Delete
        - write_file # Gemini CLI
        - replace
        - str_replace_editor # OpenHands
        - file_editor
        - edit_file
      # Each client has its own name for the path. OpenHands also views files with its editor.
      when: >-
        !(has(args.command) && args.command == 'view')
        && ['file_path', 'path', 'target_file'].exists(key, key in args && args[key].matches(
        r'(?i)(^|[/\\])\.(claude|codex|cursor|gemini)[/\\]+(settings(\.local)?\.json|hooks\.json|config\.toml)$'))

  - id: guard-settings-patch
    action: REQUIRE_APPROVAL
    message: This file configures the agent's own hooks, so a person must approve the change.
    match:
      tool: apply_patch # Codex
      when: >-
        ['command', 'input', 'patch'].exists(key, key in args && args[key].matches(
        r'(?im)^\*\*\* [a-z ]+: (.*[/\\])?\.(claude|codex|cursor|gemini)[/\\]+(settings(\.local)?\.json|hooks\.json|config\.toml)\s*$'))

  - id: credential-files
    action: REQUIRE_APPROVAL
    message: This file holds a user's credentials, so a person must approve opening it.
    match:
      when: >-
        ['file_path', 'path', 'absolute_path', 'target_file'].exists(key,
        key in args && type(args[key]) == string && args[key].matches(
        r'(?i)(^|[/\\])(\.ssh[/\\]+(id_[\w-]+|authorized_keys)|\.aws[/\\]+credentials|\.kube[/\\]+config|\.netrc|\.git-credentials)$'))

  - id: credential-files-shell
    action: REQUIRE_APPROVAL
    message: This command names a file that holds a user's credentials, so a person must approve it.
    match:
      when: >-
        has(args.command) && type(args.command) == string && args.command.matches(
        r'(?i)(^|[/\s=<])(\.ssh/+(id_[\w-]+|authorized_keys)|\.aws/+credentials|\.netrc|\.git-credentials)($|[^\w.-])')

  - id: publish
    action: REQUIRE_APPROVAL
    message: A published package cannot be taken back, so a person must approve this.
    match:
      # Claude Code and Codex, Cursor, Gemini CLI, OpenHands, and the name most others use.
      tool: [Bash, Shell, run_shell_command, execute_bash, terminal, bash]
      # Only where a command begins, so that a commit message may speak of publishing.
      when: >-
        has(args.command) && type(args.command) == string && args.command.matches(
        r'(?m)(^|&&|\|\||;)\s*(\w+=\S*\s+)*((npm|pnpm|yarn|cargo|poetry|uv) publish|twine upload|gem push)(\s|$)')
        && !args.command.matches(r'^[^;&|#\n]*\s--dry-run\s*$')

# Passing a bound ends the session, so these are set to stop only a runaway.
bounds:
  max_actions_per_session: 10000
  autonomy: { max_chain_depth: 5 }

drift:
  velocity: { max_actions_per_minute: 600 }
  # Running one test after each edit is honest work, and it may fail the same way a few times.
  repetition: { max_identical_calls: 8, window: 20 }
  # A loop waits for a person instead of ending the session.
  severity: { repetition_identical: 0.65, repetition_cycle: 0.65 }

audit: { args: redacted }
